import { useEffect } from 'react';
import { decodeView } from '../../domain/view/url.ts';
import { setPresence, usePeople } from '../live/presence.ts';
import { viewQuery } from '../session/scope.ts';
import { toast, toastError } from '../ui/toast.tsx';
import { replaceView, useViewStore } from '../viewport/view-store.ts';

type People = ReturnType<typeof usePeople.getState>;

const leaderIn = ({ others, own }: People) => others.find(({ id }) => id === own.following);

/** Takes on a peer's view until this person changes their own. `null` stops. */
export function follow(peerId: string | null): void {
  setPresence({ following: peerId });
}

export function useFollowedName(): string | undefined {
  return usePeople((people) => leaderIn(people)?.name);
}

function keepUp(now: People, before: People): void {
  const [leader, earlier] = [leaderIn(now), leaderIn(before)];
  if (now.own.following && !leader) {
    follow(null);
    if (earlier) toast(`${earlier.name} has left.`);
  }
  const view = leader?.presence.view;
  if (!view || view === earlier?.presence.view) return;
  try {
    replaceView(decodeView(view));
  } catch (error) {
    follow(null);
    toastError(error);
  }
}

/** Offers this person's view to followers, and follows whom they have chosen. */
export function useFollowing(runId: string): void {
  useEffect(() => usePeople.subscribe(keepUp), []);
  useEffect(() => {
    setPresence({ runId, view: viewQuery(runId), editing: null });
    return useViewStore.subscribe(({ view, changedByUser }, before) => {
      if (view === before.view) return;
      setPresence({
        view: viewQuery(view.run ?? runId),
        ...(changedByUser && { following: null }),
      });
    });
  }, [runId]);
}
