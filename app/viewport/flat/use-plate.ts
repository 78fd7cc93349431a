import { useEffect, useRef } from 'react';
import type { Plate } from '../../../domain/view/plate.ts';
import type { Projection } from '../../../domain/view/projection.ts';
import { planeRequest } from '../../../domain/view/requests.ts';
import { useFeed } from '../feeds.ts';
import type { Source } from '../picture.tsx';
import { useWorker } from '../use-worker.ts';
import type { PlateJob } from './plate-worker.ts';

const startWorker = () =>
  new Worker(new URL('./plate-worker.ts', import.meta.url), { type: 'module' });

/**
 * Keeps the frames that a flat picture needs coming, and returns a reader of the newest plate. The
 * reader gives nothing until there is one for what is on display.
 */
export function usePlate(
  own: Source,
  other: Source | undefined,
  projection: Projection,
  onPlate: () => void,
): () => Plate | undefined {
  const worker = useWorker<PlateJob, Plate | undefined>(startWorker, onPlate);
  const [ownFrame, otherFrame] = [
    useFrame(own, projection, requestPlate),
    useFrame(other, projection, requestPlate),
  ];
  const { display } = own;

  function requestPlate() {
    if (!ownFrame.current || (other && !otherFrame.current)) return;
    worker.request({
      bytes: ownFrame.current,
      display,
      otherBytes: otherFrame.current,
      otherDisplay: other?.display,
      // Only strokes depend on it, so without them a pan is no new job.
      projection: display.flow || other ? projection : undefined,
    });
  }
  useEffect(requestPlate);

  return () => {
    const done = worker.lastDone();
    return done?.job.display === display ? done.result : undefined;
  };
}

function useFrame(source: Source | undefined, projection: Projection, onFrame: () => void) {
  const frame = useRef<Uint8Array>(undefined);
  const request = source && planeRequest(source.display, projection, source.subject.pace);
  useFeed(source?.subject.feed, request, (bytes) => {
    frame.current = bytes;
    onFrame();
  });
  return frame;
}
