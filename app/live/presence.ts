import { create } from 'zustand';
import { NO_PRESENCE, type Peer, type Presence } from '../../domain/protocol.ts';
import { onAnyMessage, send, useConnection } from './connection.ts';

const SEND_INTERVAL_MS = 80;

interface People {
  /** The other tabs. It changes with every cursor move, so select from it or subscribe to it. */
  others: Peer[];
  own: Presence;
}

const ALONE: People = { others: [], own: NO_PRESENCE };

export const usePeople = create<People>(() => ALONE);

let unsent: Partial<Presence> = {};
let timer: ReturnType<typeof setTimeout> | undefined;

function flush(): void {
  timer = undefined;
  if (Object.keys(unsent).length === 0) return;
  send({ type: 'presence', presence: unsent });
  unsent = {};
  timer = setTimeout(flush, SEND_INTERVAL_MS);
}

/** Tells the others, at a bounded rate. */
export function setPresence(change: Partial<Presence>): void {
  usePeople.setState(({ own }) => ({ own: { ...own, ...change } }));
  Object.assign(unsent, change);
  if (!timer) flush();
}

/** Keeps `usePeople` up to date until the returned function is called. */
export function trackPeople(): () => void {
  const stop = onAnyMessage((message) => {
    const { others, own } = usePeople.getState();
    if (message.type === 'welcome') {
      setPresence(own);
    } else if (message.type === 'peers') {
      const { you } = useConnection.getState();
      usePeople.setState({ others: message.peers.filter(({ id }) => id !== you?.id) });
    } else if (message.type === 'presence') {
      const changed = new Map(message.changes.map(({ id, presence }) => [id, presence]));
      if (!others.some(({ id }) => changed.has(id))) return;
      usePeople.setState({
        others: others.map((it) => ({ ...it, presence: changed.get(it.id) ?? it.presence })),
      });
    }
  });
  return () => {
    stop();
    usePeople.setState(ALONE, true);
  };
}

/** Renders again only when what `select` picks, compared as JSON, has changed. */
export function useFromOthers<Picked>(select: (others: Peer[]) => Picked): Picked {
  return JSON.parse(usePeople(({ others }) => JSON.stringify([select(others)])))[0] as Picked;
}
