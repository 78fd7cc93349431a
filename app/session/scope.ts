import { createContext, use } from 'react';
import type { Session } from '../../domain/api/sessions.ts';
import { encodeView } from '../../domain/view/url.ts';
import type { View } from '../../domain/view/view.ts';
import { runState } from '../live/runs.ts';
import { shownStep } from '../viewport/shown.ts';
import { changeView, currentView, useViewStore } from '../viewport/view-store.ts';

/** What every part of the session page is about. */
interface Scope {
  session: Session;
  /** The run on show. */
  runId: string;
  /** False also while someone else has sole control. */
  canEdit: boolean;
  canComment: boolean;
}

export const ScopeContext = createContext<Scope | undefined>(undefined);

export function useScope(): Scope {
  return use(ScopeContext)!;
}

/** Shows a run live, or exactly as it was at a step. */
export function showRun(run: string, step?: number): void {
  const { compare } = currentView();
  const exact = step === undefined ? undefined : true;
  changeView({ run, step, exact, compare: compare === run ? undefined : compare });
}

/** Replaces the whole view by the user's own choice, which ends following someone. */
export function showView(view: View): void {
  useViewStore.setState({ view, changedByUser: true });
}

/** The step that this person is looking at. */
export function stepInView(runId: string): number {
  return shownStep(runId) ?? currentView().step ?? runState(runId)?.step ?? 0;
}

/** This person's view, in the form that links, comments and followers get. */
export function viewQuery(runId: string, overrides: View = {}): string {
  return encodeView({ ...currentView(), run: runId, ...overrides });
}
