import { decodeFrame } from '../../../domain/frames/codec.ts';
import type { Display } from '../../../domain/view/display.ts';
import { buffersOf, plateOf } from '../../../domain/view/plate.ts';
import type { Projection } from '../../../domain/view/projection.ts';

export interface PlateJob {
  bytes: Uint8Array;
  display: Display;
  otherBytes: Uint8Array | undefined;
  otherDisplay: Display | undefined;
  projection: Projection | undefined;
}

addEventListener('message', ({ data: job }: MessageEvent<PlateJob>) => {
  const { bytes, display, otherBytes, otherDisplay, projection } = job;
  const sources = [{ frame: decodeFrame(bytes), display }];
  if (otherBytes && otherDisplay) {
    sources.push({ frame: decodeFrame(otherBytes), display: otherDisplay });
  }
  const plate = plateOf(sources, projection);
  postMessage(plate, { transfer: plate ? buffersOf(plate) : [] });
});
