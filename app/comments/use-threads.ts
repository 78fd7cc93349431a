import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { api } from '../api.ts';
import { useScope } from '../session/scope.ts';

export function useThreads() {
  const sessionId = useScope().session.id;
  return useQuery({
    queryKey: ['comments', sessionId],
    queryFn: async () => (await api.listComments({ sessionId })).threads,
  });
}

/** The threads of the run on show, as marks for the picture and the timeline. */
export function usePins() {
  const { runId } = useScope();
  const threads = useThreads().data;
  return useMemo(
    () =>
      (threads ?? [])
        .filter((thread) => thread.runId === runId)
        .map(({ id, step, point, author, text, resolvedAt }) => ({
          id,
          step: step ?? 0,
          point,
          label: `${author.name}: ${text}`,
          resolved: resolvedAt !== null,
        })),
    [threads, runId],
  );
}
