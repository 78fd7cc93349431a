import { useCallback, useEffect, useLayoutEffect, useRef } from 'react';
import { forgetShown, shownFrames } from './shown.ts';

/**
 * Calls `draw` after each render, and on the next animation frame after a call of the returned
 * function or a change in what any picture shows.
 */
export function useRedraw(runId: string, draw: () => void): () => void {
  const latest = useRef(draw);
  const pending = useRef<number>(undefined);
  const redraw = useCallback(() => {
    pending.current ??= requestAnimationFrame(() => {
      try {
        latest.current();
      } finally {
        pending.current = undefined;
      }
    });
  }, []);
  useLayoutEffect(() => {
    latest.current = draw;
    redraw();
  });
  useEffect(() => {
    const unsubscribe = shownFrames.subscribe(redraw);
    redraw();
    return () => {
      unsubscribe();
      if (pending.current !== undefined) cancelAnimationFrame(pending.current);
      pending.current = undefined;
      forgetShown(runId);
    };
  }, [runId, redraw]);
  return redraw;
}
