import { useEffect, useEffectEvent, useState } from 'react';
import type { Position } from '../../domain/run-plan.ts';
import { stepBeside } from '../../domain/view/timeline.ts';
import { shownStep } from '../viewport/shown.ts';
import { changeView, currentView } from '../viewport/view-store.ts';

const FRAME_MS = 80;
/** A longer history skips frames, so that it plays in about twenty seconds. */
const MOST_FRAMES_PLAYED = 240;

/** `undefined` goes back to live. */
export const goToStep = (step: number | undefined) => changeView({ step, exact: undefined });

/** Plays the stored frames from the step in view, or from the start, and ends live. */
export function usePlayback(runId: string, positions: Position[]) {
  const [playing, setPlaying] = useState(false);

  const advance = useEffectEvent(() => {
    const { step } = currentView();
    if (step === undefined) return setPlaying(false);
    // A slow connection slows the playback down instead of blanking it.
    if ((shownStep(runId) ?? step) !== step) return;
    goToStep(
      stepBeside(positions.slice(0, -1), step, Math.ceil(positions.length / MOST_FRAMES_PLAYED)),
    );
  });

  useEffect(() => {
    if (!playing) return;
    const timer = setInterval(() => advance(), FRAME_MS);
    return () => clearInterval(timer);
  }, [playing]);

  function toggle() {
    if (!playing) goToStep(currentView().step ?? positions[0]?.step);
    setPlaying(!playing);
  }

  return { playing, toggle, stop: () => setPlaying(false) };
}
