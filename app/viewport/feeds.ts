import type { QueryClient } from '@tanstack/react-query';
import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';
import { readFrameHeader } from '../../domain/frames/codec.ts';
import { frameKey, type FrameRequest } from '../../domain/frames/frame.ts';
import { api } from '../api.ts';
import { watchFrames } from '../live/frames.ts';
import { toastError } from '../ui/toast.tsx';

/** Hands over encoded frames that answer a request, as well as it can, until `signal` aborts. */
export type Feed = (
  request: FrameRequest,
  onFrame: (bytes: Uint8Array) => void,
  signal: AbortSignal,
) => void;

/** A replay occupies a worker, so it waits until the user has stopped moving. */
const REPLAY_DELAY_MS = 400;
const STORED_FRAME_LIFETIME_MS = 30_000;

/** How many pictures are waiting for a replay. */
export const useReplayCount = create<number>(() => 0);

export function liveFeed(runId: string): Feed {
  return (request, onFrame, signal) => {
    signal.addEventListener('abort', watchFrames(runId, request, onFrame));
  };
}

/** The stored frame at once, then a replay if that is wanted or the stored one will not do. */
export function pastFeed(queries: QueryClient, runId: string, step: number, exact: boolean): Feed {
  let replayed = false;

  const stored = () =>
    queries.fetchQuery({
      queryKey: ['stored-frame', runId, step],
      queryFn: () => api.storedFrame({ runId, step }),
      staleTime: 'static',
      gcTime: STORED_FRAME_LIFETIME_MS,
      retry: false,
    });

  async function replay(request: FrameRequest, signal: AbortSignal) {
    await new Promise((resolve) => setTimeout(resolve, REPLAY_DELAY_MS));
    signal.throwIfAborted();
    useReplayCount.setState((count) => count + 1, true);
    try {
      return await api.exactFrame({ runId, step, request }, { signal });
    } finally {
      useReplayCount.setState((count) => count - 1, true);
    }
  }

  async function deliver(...[request, onFrame, signal]: Parameters<Feed>) {
    // Without a stored frame the replay still answers, or says what is wrong.
    const bytes = replayed ? undefined : await stored().catch(() => undefined);
    signal.throwIfAborted();
    if (bytes) {
      const header = readFrameHeader(bytes);
      const isStored = ({ field }: { field: string }) =>
        header.request.some((it) => it.field === field);
      onFrame(bytes);
      if (!exact && header.step === step && request.every(isStored)) return;
    }
    onFrame(await replay(request, signal));
    replayed = true;
  }

  return (request, onFrame, signal) => {
    deliver(request, onFrame, signal).catch((error) => signal.aborted || toastError(error));
  };
}

export function useFeed(
  feed: Feed | undefined,
  request: FrameRequest | undefined,
  onFrame: (bytes: Uint8Array) => void,
): void {
  const receive = useEffectEvent(onFrame);
  const start = useEffectEvent(
    (signal: AbortSignal) => request && feed?.(request, (bytes) => receive(bytes), signal),
  );
  const key = request && frameKey(request);
  useEffect(() => {
    const feeding = new AbortController();
    start(feeding.signal);
    return () => feeding.abort();
  }, [feed, key]);
}
