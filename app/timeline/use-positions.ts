import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { Position } from '../../domain/run-plan.ts';
import { api } from '../api.ts';
import { runState, useRunState } from '../live/runs.ts';

const REFRESH_MS = 2000;
const NONE: Position[] = [];

/** The steps with a stored frame, then the run's latest. */
export function usePositions(runId: string): Position[] {
  const restingAt = useRunState(runId, ({ status, step }) => (status === 'running' ? null : step));
  const { data } = useQuery({
    queryKey: ['positions', runId, restingAt],
    queryFn: async ({ signal }) => {
      const { frames } = await api.listFrames({ runId }, { signal });
      const { step = 0, time = 0 } = runState(runId) ?? {};
      return step > (frames.at(-1)?.step ?? -1) ? [...frames, { step, time }] : frames;
    },
    refetchInterval: restingAt === null && REFRESH_MS,
    placeholderData: keepPreviousData,
    gcTime: 0,
  });
  return data ?? NONE;
}
