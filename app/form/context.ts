import { createContext, use } from 'react';
import type { Problem } from '../../domain/errors.ts';
import type { Description } from '../../domain/models/definition.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { FileRef } from '../../domain/spec/values.ts';
import type { Slot } from './nodes.ts';

/** Why the change to `path` was not accepted. The problem itself may lie with another value. */
export interface Refusal {
  path: string;
  problem: Problem;
}

export interface Form {
  root: Slot;
  /** The last valid spec. `root.value` also has the changes that are not accepted yet. */
  spec: Spec;
  description: Description;
  readOnly: boolean;
  showAdvanced: boolean;
  refusals: Refusal[];
  /** The names of the other people who are editing each path. */
  editors: Record<string, string[]>;
  /** The value of a formula that does not depend on position. */
  evaluate(formula: string): number | undefined;
  set(path: string, value: unknown): void;
  acceptSuggestion(refusal: Refusal): void;
  discard(refusal: Refusal): void;
  upload(file: File): Promise<FileRef>;
  setEditing(path: string | null): void;
}

export const FormContext = createContext<Form | undefined>(undefined);

export function useForm(): Form {
  return use(FormContext)!;
}

export function isWithin(path: string, ancestor: string): boolean {
  return path === ancestor || path.startsWith(`${ancestor}.`);
}
