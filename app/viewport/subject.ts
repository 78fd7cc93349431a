import { keepPreviousData, useQuery, useQueryClient } from '@tanstack/react-query';
import { useMemo } from 'react';
import type { Change } from '../../domain/edits.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Pace } from '../../domain/view/requests.ts';
import { api } from '../api.ts';
import { sendEdit, useRun, useRunState, type LiveRun } from '../live/runs.ts';
import { toastError } from '../ui/toast.tsx';
import { liveFeed, pastFeed, type Feed } from './feeds.ts';
import { useStage } from './stage-context.ts';
import { useView } from './view-store.ts';

/** A run as a picture shows it: live, or with the spec and frames of a past step. */
export interface Subject extends LiveRun {
  id: string;
  live: boolean;
  feed: Feed;
  pace: Pace;
}

export function useSubject(runId: string, step: number | undefined): Subject | undefined {
  const queries = useQueryClient();
  const run = useRun(runId);
  const running = useRunState(runId, ({ status }) => status === 'running');
  const exact = useView('exact') ?? false;
  const live = step === undefined;
  const feed = useMemo(
    () => (step === undefined ? liveFeed(runId) : pastFeed(queries, runId, step, exact)),
    [queries, runId, step, exact],
  );

  const firstLater = live ? undefined : run?.edits.find((edit) => (edit.step ?? Infinity) >= step);
  const past = useQuery({
    queryKey: ['spec-before-edit', runId, firstLater?.seq],
    queryFn: async () => {
      const spec = await api.getSpec({ runId, step });
      return { spec, description: describeSpec(spec) };
    },
    enabled: firstLater !== undefined,
    staleTime: 'static',
    structuralSharing: false,
    placeholderData: keepPreviousData,
  });
  const pace = live && running ? 'moving' : 'still';
  return run && { ...run, ...(firstLater && past.data), id: runId, live, feed, pace };
}

/** Only the present of the selected run takes edits. */
export function useCanSteer({ id, live }: Subject): boolean {
  const { canEdit, runId } = useStage();
  return canEdit && live && id === runId;
}

/** Settles once the server has answered, and tells the user if it refused. */
export async function editRun(runId: string, change: Change): Promise<void> {
  await sendEdit(runId, change).catch(toastError);
}
