import type { ColourRange } from '../../../domain/colour-maps.ts';
import { decodeFrame } from '../../../domain/frames/codec.ts';
import type { Position } from '../../../domain/run-plan.ts';
import type { Display } from '../../../domain/view/display.ts';
import { sheetOf, type Sheet } from '../../../domain/view/sheet.ts';
import { surfaceMesh, type SurfaceMesh } from '../../../domain/view/surface-mesh.ts';

export interface MeshJob {
  bytes: Uint8Array;
  display: Display;
  range: ColourRange;
}

export interface MeshResult extends Position {
  mesh: SurfaceMesh;
  sheet: Sheet;
}

addEventListener('message', ({ data: { bytes, display, range } }: MessageEvent<MeshJob>) => {
  const frame = decodeFrame(bytes);
  const mesh = surfaceMesh(frame, display, range);
  const { step, time } = frame;
  postMessage({ step, time, mesh, sheet: sheetOf(frame, display) } satisfies MeshResult, {
    transfer: Object.values(mesh).map((array: Float32Array | Uint32Array) => array.buffer),
  });
});
