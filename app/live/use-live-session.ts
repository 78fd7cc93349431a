import { useQuery, useQueryClient } from '@tanstack/react-query';
import { useEffect } from 'react';
import { api } from '../api.ts';
import { connect, useMessage } from './connection.ts';
import { trackPeople } from './presence.ts';
import { adoptRuns, trackRuns } from './runs.ts';

/**
 * Loads a session and keeps this tab connected to it. A query whose key starts with the name of a
 * session part, such as `['comments', sessionId]`, is fetched again when that part changes.
 */
export function useLiveSession(sessionId: string) {
  const queries = useQueryClient();
  const session = useQuery({
    queryKey: ['session', sessionId],
    queryFn: async ({ signal }) => {
      const answer = await api.getSession({ sessionId }, { signal });
      adoptRuns(answer.runs);
      return answer;
    },
    // The list of runs lives in a store that is emptied on leaving the page.
    gcTime: 0,
  });

  const found = session.data !== undefined;
  useEffect(() => {
    if (!found) return;
    const stops = [trackRuns(), trackPeople(), connect(sessionId)];
    return () => stops.forEach((stop) => stop());
  }, [sessionId, found]);

  // Anything may have changed while there was no connection.
  useMessage('welcome', () => void queries.invalidateQueries());
  useMessage('changed', ({ part }) => {
    void queries.invalidateQueries({ queryKey: [part === 'runs' ? 'session' : part] });
  });
  return session;
}
