import { create } from 'zustand';
import type { Trace } from '../../domain/view/traces.ts';

/** Data from a user's file, drawn over a diagnostic. It never leaves the browser. */
export interface Reference {
  label: string;
  diagnostic: string;
  trace: Trace;
}

export const useReferences = create<Reference[]>(() => []);

export function addReference(reference: Reference): void {
  useReferences.setState((all) => [...all, reference], true);
}

export function removeReference(reference: Reference): void {
  useReferences.setState((all) => all.filter((it) => it !== reference), true);
}
