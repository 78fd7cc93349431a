import { useMemo, useRef, useState } from 'react';
import { formatNumber } from '../../../domain/format-number.ts';
import type { Description } from '../../../domain/models/definition.ts';

import { pointOnPlane, type Display } from '../../../domain/view/display.ts';
import {
  clamp,
  contains,
  fromPixel,
  moveCamera,
  project,
  toPixel,
  type CameraMove,
  type Pair,
} from '../../../domain/view/projection.ts';
import { extentOf, readValue, type Sheet } from '../../../domain/view/sheet.ts';
import { usePalette } from '../drawing/palette.ts';
import { pictureArea } from '../drawing/picture-area.ts';
import { Cursors, shareCursor } from '../overlays/cursors.tsx';
import { Handles } from '../overlays/handles.tsx';
import { Pins } from '../overlays/pins.tsx';
import { PictureFrame } from '../picture-frame.tsx';
import type { SceneProps } from '../picture.tsx';
import { reportShown, sharedRange } from '../shown.ts';
import { useCaptions } from '../use-captions.ts';
import { usePainter, type Painter } from '../use-painter.ts';
import { useRedraw } from '../use-redraw.ts';
import { changeView, currentView, useView } from '../view-store.ts';
import { FlatPainter, type FlatScene } from './flat-painter.ts';
import { ProfilePainter } from './profile-painter.ts';
import { useFlatTool } from './use-flat-tool.tsx';
import { usePlate } from './use-plate.ts';

const PROBE_STEP_PIXELS = 10;
const KEYS =
  'Arrow keys move a crosshair, Enter uses the tool there, plus and minus zoom, Shift with arrows pans.';

/** A 2D field, a slice of a 3D one, or a profile, of one run or of two together. */
export function FlatPicture({ subject, display, other, size, title }: SceneProps) {
  const camera = useView('camera');
  const palette = usePalette();
  const [draft, setDraft] = useState<Description>();
  const look = useMemo(
    () => ({
      display: draft ? { ...display, outlines: draft.outlines ?? [] } : display,
      projection: project(display, pictureArea(size), camera),
      size,
      palette,
    }),
    [display, draft, size, camera, palette],
  );
  const { projection } = look;
  const { frame, area } = projection;

  const { host, canvas, painter } = usePainter<Painter<FlatScene>>(
    display.scene === 'profile' ? ProfilePainter : FlatPainter,
  );
  const captions = useCaptions();
  const pointer = useRef<Pair>(undefined);
  const redraw = useRedraw(subject.id, draw);
  const newestPlate = usePlate({ subject, display }, other, projection, draw);
  const tool = useFlatTool(subject, display, projection);

  function draw() {
    const plate = newestPlate();
    if (!plate) return;
    const { positions, sheet } = plate;
    const extent = extentOf(sheet.field);
    reportShown(subject.id, { ...positions[0], field: display.field.name, extent });
    painter.current?.paint({ look, plate, range: sharedRange(display) }, () =>
      captions.showPositions(positions, display),
    );
    captions.showReading(pointer.current && reading(sheet, display, planePoint(pointer.current)));
  }

  function planePoint(pixel: Pair): Pair {
    const [u, v] = fromPixel(projection, pixel);
    return [u, display.scene === 'profile' ? 0 : v];
  }

  function hover(pixel: Pair | undefined) {
    pointer.current = pixel && contains(frame, pixel) ? pixel : undefined;
    shareCursor(pointer.current && pointOnPlane(display, planePoint(pointer.current)));
    tool.aim(pointer.current);
    redraw();
  }

  function move(gesture: CameraMove) {
    const before = currentView().camera;
    const after = moveCamera(display, area, before, gesture);
    // A finger that scrolls the page past a fitted picture has not changed the view.
    if (before || after.zoom > 0) changeView({ camera: after });
  }

  function probe([dx, dy]: Pair) {
    const [x, y] = pointer.current ?? [frame.x + frame.width / 2, frame.y + frame.height / 2];
    hover([
      clamp(x + dx * PROBE_STEP_PIXELS, frame.x, frame.x + frame.width),
      clamp(y + dy * PROBE_STEP_PIXELS, frame.y, frame.y + frame.height),
    ]);
    tool.aim(pointer.current, { crosshair: true });
  }

  function locate(point: number[]): Pair | undefined {
    const pixel = toPixel(projection, [point[display.plane.across], point[display.plane.up] ?? 0]);
    return contains(frame, pixel, 2) ? pixel : undefined;
  }

  return (
    <PictureFrame
      {...{ title, size, host, canvas }}
      figure={captions.figure}
      label={`Picture of ${display.field.title}. ${KEYS}`}
      cursor={tool.cursor ?? (projection.zoom > 0 ? 'grab' : 'crosshair')}
      scrolls={projection.zoom === 0 && !tool.drawing}
      gestures={{
        onMove: move,
        onHover: hover,
        onTap: tool.press,
        drawing: tool.drawing,
      }}
      onArrow={probe}
      onEnter={() => pointer.current && tool.press(pointer.current)}
    >
      {tool.preview}
      <Pins runId={subject.id} locate={locate} />
      {tool.showsHandles && (
        <Handles {...{ subject, display, projection, locate, draft }} onDraft={setDraft} />
      )}
      <Cursors runId={subject.id} locate={locate} />
    </PictureFrame>
  );
}

function reading(sheet: Sheet, display: Display, at: Pair): string | undefined {
  const value = readValue(sheet, display, at);
  const place = pointOnPlane(display, at).map(
    (it, axis) => `${display.axes[axis]} = ${formatNumber(it)}`,
  );
  return value && `${place.join(', ')} · ${display.field.title}: ${value}`;
}
