import { frameKey, type FrameRequest } from '../../domain/frames/frame.ts';
import { onMessage, send } from './connection.ts';

export interface FrameWatch {
  /** Changes what is asked for. `null` asks for nothing. */
  request(request: FrameRequest | null): void;
  stop(): void;
}

let watchCount = 0;

/** Streams a run's live frames outside React, as fast as they are drawn, and none to a hidden tab. */
export function watchFrames(runId: string, onFrame: (bytes: Uint8Array) => void): FrameWatch {
  const subscription = `picture-${++watchCount}`;
  let wanted: FrameRequest | null = null;

  function announce(): void {
    if (wanted && !document.hidden)
      send({ type: 'subscribe', subscription, runId, request: wanted });
    else send({ type: 'unsubscribe', subscription });
  }

  const stopWelcomes = onMessage('welcome', announce);
  const stopFrames = onMessage('frame', (message) => {
    if (message.subscription !== subscription || !wanted) return;
    requestAnimationFrame(() => send({ type: 'frame-ack', subscription }));
    if (message.key === frameKey(wanted)) onFrame(new Uint8Array(message.bytes));
  });
  document.addEventListener('visibilitychange', announce);

  function request(next: FrameRequest | null): void {
    if ((next && frameKey(next)) === (wanted && frameKey(wanted))) return;
    wanted = next;
    announce();
  }

  return {
    request,
    stop() {
      request(null);
      stopWelcomes();
      stopFrames();
      document.removeEventListener('visibilitychange', announce);
    },
  };
}
