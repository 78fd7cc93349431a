import type { FrameRequest } from '../../domain/frames/frame.ts';
import { onMessage, send } from './connection.ts';

let watchCount = 0;

/**
 * Streams a run's live frames outside React, as fast as they are drawn and none to a hidden tab,
 * until the returned function is called.
 */
export function watchFrames(
  runId: string,
  request: FrameRequest,
  onFrame: (bytes: Uint8Array) => void,
): () => void {
  const subscription = `picture-${++watchCount}`;
  const unsubscribe = () => send({ type: 'unsubscribe', subscription });

  function announce(): void {
    if (document.hidden) unsubscribe();
    else send({ type: 'subscribe', subscription, runId, request });
  }

  const stopWelcomes = onMessage('welcome', announce);
  const stopFrames = onMessage('frame', (message) => {
    if (message.subscription !== subscription) return;
    requestAnimationFrame(() => send({ type: 'frame-ack', subscription }));
    onFrame(new Uint8Array(message.bytes));
  });
  document.addEventListener('visibilitychange', announce);
  announce();

  return () => {
    unsubscribe();
    stopWelcomes();
    stopFrames();
    document.removeEventListener('visibilitychange', announce);
  };
}
