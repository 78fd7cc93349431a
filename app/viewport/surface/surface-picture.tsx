import { useMemo, useRef } from 'react';
import { readFrameHeader } from '../../../domain/frames/codec.ts';
import { contains, type CameraMove, type Pair } from '../../../domain/view/projection.ts';
import { volumeRequest } from '../../../domain/view/requests.ts';
import { toast } from '../../ui/toast.tsx';
import { usePalette } from '../drawing/palette.ts';
import { pictureArea } from '../drawing/picture-area.ts';
import { useFeed } from '../feeds.ts';
import { Cursors } from '../overlays/cursors.tsx';
import { Pins } from '../overlays/pins.tsx';
import { PictureFrame } from '../picture-frame.tsx';
import type { SceneProps } from '../picture.tsx';
import { reportShown, sharedRange } from '../shown.ts';
import { useStage } from '../stage-context.ts';
import { useCaptions } from '../use-captions.ts';
import { usePainter } from '../use-painter.ts';
import { useRedraw } from '../use-redraw.ts';
import { useWorker } from '../use-worker.ts';
import {
  changeView,
  chooseTool,
  currentView,
  PAN_TOOL,
  useView,
  useViewStore,
} from '../view-store.ts';
import type { MeshJob, MeshResult } from './mesh-worker.ts';
import { perspectiveOf, shifted, toScreen, turned } from './orbit.ts';
import { SurfacePainter } from './surface-painter.ts';

const KEY_TURN_PIXELS = 25;
const KEYS = 'Arrow keys turn it, plus and minus zoom, Shift with arrows pans.';

const startWorker = () =>
  new Worker(new URL('./mesh-worker.ts', import.meta.url), { type: 'module' });

/** The lit isosurface of a 3D run. */
export function SurfacePicture({ subject, display, size, title }: SceneProps) {
  const stage = useStage();
  const [camera, orbit] = [useView('camera'), useView('orbit')];
  const commenting =
    useViewStore(({ tool }) => tool.kind === 'comment') && stage.runId === subject.id;
  const palette = usePalette();
  const { grid, field, surface } = display;
  const perspective = useMemo(
    () => perspectiveOf(grid, pictureArea(size), camera, orbit),
    [grid, size, camera, orbit],
  );
  const { host, canvas, painter } = usePainter(SurfacePainter);
  const captions = useCaptions();
  const frame = useRef<Uint8Array>(undefined);
  const redraw = useRedraw(subject.id, draw);
  const mesher = useWorker<MeshJob, MeshResult>(startWorker, redraw);

  useFeed(subject.feed, volumeRequest(display, subject.pace), (bytes) => {
    frame.current = bytes;
    redraw();
  });

  function requestMesh(bytes: Uint8Array) {
    const { step, time, request, ranges } = readFrameHeader(bytes);
    const extent = ranges[request.findIndex((patch) => patch.field === field.name)];
    if (!extent) return;
    reportShown(subject.id, { step, time, field: field.name, extent });
    mesher.request({ bytes, display, range: sharedRange(display) });
  }

  function draw() {
    if (frame.current) requestMesh(frame.current);
    const done = mesher.lastDone();
    if (!done) return;
    const { result, job } = done;
    const scene = {
      perspective,
      size,
      palette,
      result,
      display: job.display,
      range: job.range,
    };
    painter.current?.paint(scene, () => captions.showPositions([result], display));
    const empty = result.mesh.indices.length === 0;
    captions.showReading(empty ? `No surface: nothing is ${surface.inside} ${surface.level}` : '');
  }

  function move(gesture: CameraMove, sideways: boolean) {
    const view = currentView();
    if (!sideways) return changeView({ orbit: turned(gesture.shift, view.orbit) });
    const now = perspectiveOf(grid, perspective.area, view.camera, view.orbit);
    changeView({ camera: shifted(grid, now, gesture, view.camera?.zoom) });
  }

  async function press(pixel: Pair) {
    const step = mesher.lastDone()?.result.step;
    if (!commenting || step === undefined) return;
    const point = await painter.current?.pointAt(pixel);
    if (!point) return toast('Pick a point on the surface.');
    stage.onPickPoint({ step, point });
    chooseTool(PAN_TOOL);
  }

  function locate(point: number[]): Pair | undefined {
    const pixel = point.length === 3 ? toScreen(perspective, point) : undefined;
    return pixel && contains(perspective.area, pixel) ? pixel : undefined;
  }

  const { area } = perspective;
  return (
    <PictureFrame
      {...{ title, size, host, canvas }}
      figure={captions.figure}
      label={`Surface in 3D, coloured by ${field.title}. ${KEYS}`}
      cursor={commenting ? 'cell' : 'grab'}
      gestures={{ onMove: move, onTap: press }}
      onArrow={([dx, dy]) =>
        changeView({ orbit: turned([dx * KEY_TURN_PIXELS, dy * KEY_TURN_PIXELS], orbit) })
      }
      onEnter={() => void press([area.x + area.width / 2, area.y + area.height / 2])}
    >
      <Pins runId={subject.id} locate={locate} />
      <Cursors runId={subject.id} locate={locate} />
    </PictureFrame>
  );
}
