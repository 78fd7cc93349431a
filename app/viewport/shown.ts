import { createStore } from 'zustand';
import type { ColourRange } from '../../domain/colour-maps.ts';
import type { Position } from '../../domain/run-plan.ts';
import type { Display } from '../../domain/view/display.ts';
import { extentOf, shownRange } from '../../domain/view/sheet.ts';

interface Shown extends Position {
  field: string;
  /** The extremes of the field's data. */
  extent: ColourRange;
}

/** What each run's picture shows. It changes with every frame, so no component selects from it. */
export const shownFrames = createStore<Record<string, Shown>>(() => ({}));

/** The step that a run's picture shows, which may trail the run's own. */
export function shownStep(runId: string): number | undefined {
  return shownFrames.getState()[runId]?.step;
}

export function reportShown(runId: string, shown: Shown): void {
  if (JSON.stringify(shown) === JSON.stringify(shownFrames.getState()[runId])) return;
  shownFrames.setState({ [runId]: shown });
}

export function forgetShown(runId: string): void {
  const others = Object.entries(shownFrames.getState()).filter(([id]) => id !== runId);
  shownFrames.setState(Object.fromEntries(others), true);
}

/** Pictures of one field share their range, so that a colour means the same in each. */
export function sharedRange(display: Display): ColourRange {
  const extents = Object.values(shownFrames.getState())
    .filter(({ field }) => field === display.field.name)
    .map(({ extent: [min, max] }) => ({ min, max }));
  return shownRange(display, extentOf(extents));
}
