import { useMemo } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { Description } from '../../domain/models/definition.ts';
import { resolveDisplay, type Display } from '../../domain/view/display.ts';
import { useViewStore } from './view-store.ts';

/** `field` overrides the view's. The display keeps its identity while the camera or the timeline moves. */
export function useDisplay(description: Description, field?: string): Display {
  const view = useViewStore(
    useShallow(({ view: { camera, orbit, step, exact, plots, rescale, ...rest } }) => rest),
  );
  return useMemo(
    () => resolveDisplay(description, { ...view, field: field ?? view.field }),
    [description, view, field],
  );
}
