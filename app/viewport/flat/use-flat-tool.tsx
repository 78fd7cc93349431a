import { useRef } from 'react';
import { MAX_STROKE_POINTS } from '../../../domain/edits.ts';
import { longestSide, pointOnPlane, type Display } from '../../../domain/view/display.ts';
import {
  contains,
  fromPixel,
  type Pair,
  type Projection,
} from '../../../domain/view/projection.ts';
import { toastError } from '../../ui/toast.tsx';
import { shownStep } from '../shown.ts';
import { useStage } from '../stage-context.ts';
import { editRun, useCanSteer, type Subject } from '../subject.ts';
import { chooseTool, PAN_TOOL, useViewStore } from '../view-store.ts';

/** Ports are placed on the domain's edge, which a press may just miss. */
const EDGE_SLACK_PIXELS = 20;

/** Applies the chosen tool to presses and drags on a flat picture. */
export function useFlatTool(subject: Subject, display: Display, projection: Projection) {
  const stage = useStage();
  const canSteer = useCanSteer(subject);
  const chosen = useViewStore((state) => state.tool);
  const radius = useViewStore((state) => state.brushRadius) * longestSide(display.grid);
  const tool =
    canSteer || (chosen.kind === 'comment' && stage.runId === subject.id) ? chosen : PAN_TOOL;
  const radiusPixels = radius * projection.scale;
  const pixels = useRef<Pair[]>([]);
  const trail = useRef<SVGPolylineElement>(null);
  const sight = useRef<SVGGElement>(null);

  const pointAt = (pixel: Pair) => pointOnPlane(display, fromPixel(projection, pixel));
  const showTrail = () =>
    trail.current?.setAttribute('points', [pixels.current[0], ...pixels.current].flat().join(' '));

  function extend(pixel: Pair) {
    const last = pixels.current.at(-1);
    if (!contains(projection.frame, pixel, radiusPixels)) return;
    if (last && Math.hypot(pixel[0] - last[0], pixel[1] - last[1]) < radiusPixels / 4) return;
    if (last && pixels.current.length === MAX_STROKE_POINTS) {
      finish();
      pixels.current.push(last);
    }
    pixels.current.push(pixel);
    showTrail();
  }

  function finish() {
    const points = pixels.current.splice(0).map(pointAt);
    if (tool.kind !== 'brush' || points.length === 0) return;
    // The trail stays until the server has the stroke.
    void editRun(subject.id, { type: 'stroke', brush: tool.name, points, radius }).then(showTrail);
  }

  function cancel() {
    pixels.current = [];
    showTrail();
  }

  function place(name: string, point: number[]) {
    try {
      const change = subject.description.placers?.find((it) => it.name === name)?.placeAt(point);
      if (change) void editRun(subject.id, change);
    } catch (error) {
      toastError(error);
    }
  }

  function press(pixel: Pair) {
    if (tool.kind === 'brush') {
      extend(pixel);
      finish();
    } else if (tool.kind === 'placer' && contains(projection.frame, pixel, EDGE_SLACK_PIXELS)) {
      place(tool.name, pointAt(pixel));
      chooseTool(PAN_TOOL);
    } else if (tool.kind === 'comment' && contains(projection.frame, pixel)) {
      stage.onPickPoint({ step: shownStep(subject.id) ?? 0, point: pointAt(pixel) });
      chooseTool(PAN_TOOL);
    }
  }

  function aim(pixel: Pair | undefined, { crosshair = false } = {}) {
    const visible = pixel && (crosshair || tool.kind === 'brush');
    sight.current?.setAttribute('visibility', visible ? 'visible' : 'hidden');
    if (pixel) sight.current?.setAttribute('transform', `translate(${pixel})`);
  }

  const preview = (
    <svg aria-hidden fill="none" className="pointer-events-none absolute size-full">
      <polyline
        ref={trail}
        strokeWidth={2 * radiusPixels}
        strokeLinecap="round"
        strokeLinejoin="round"
        className="stroke-accent opacity-50"
      />
      <g ref={sight} visibility="hidden">
        {[{ stroke: '#000000a0', strokeWidth: 3 }, { stroke: '#ffffff' }].map((pen) => (
          <g key={pen.stroke} {...pen}>
            <path d="M-7 0H7M0 -7V7" />
            {tool.kind === 'brush' && <circle r={radiusPixels} />}
          </g>
        ))}
      </g>
    </svg>
  );

  return {
    press,
    aim,
    preview,
    drawing: tool.kind === 'brush' ? { extend, finish, cancel } : undefined,
    cursor: { pan: undefined, comment: 'cell', brush: 'crosshair', placer: 'copy' }[tool.kind],
    showsHandles: canSteer && tool.kind === 'pan' && display.outlines.length > 0,
  };
}
