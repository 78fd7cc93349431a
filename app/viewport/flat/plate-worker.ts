import { decodeFrame } from '../../../domain/frames/codec.ts';
import type { Display } from '../../../domain/view/display.ts';
import { plateOf } from '../../../domain/view/plate.ts';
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
  if (!plate) return postMessage(undefined);
  const { field, surface } = plate.sheet;
  const arrays = [plate.strokes, ...[...field, ...surface].map(({ values }) => values)];
  postMessage(plate, { transfer: [...new Set(arrays.map(({ buffer }) => buffer))] });
});
