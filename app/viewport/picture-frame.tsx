import clsx from 'clsx';
import { Scan } from 'lucide-react';
import {
  useEffect,
  useEffectEvent,
  useRef,
  type KeyboardEvent,
  type ReactNode,
  type RefObject,
} from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import type { Position } from '../../domain/run-plan.ts';
import type { Display } from '../../domain/view/display.ts';
import type { Pair } from '../../domain/view/projection.ts';
import { IconButton } from '../ui/button.tsx';
import { Badge, Loading } from '../ui/status.tsx';
import { writeText } from '../ui/write-text.ts';
import type { Size } from './drawing/pen.ts';
import { listenForGestures, type GestureHandlers } from './gestures.ts';
import { changeView, useViewStore } from './view-store.ts';

export const ARROW_KEYS: Record<string, Pair | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const ZOOM_KEYS: Record<string, number | undefined> = { '+': 0.5, '=': 0.5, '-': -0.5 };
const KEY_PAN_PIXELS = 48;

export const resetCamera = () => changeView({ camera: undefined, orbit: undefined });

/** Writes a picture's changing texts without a render. */
export function useCaptions() {
  const figure = useRef<HTMLElement>(null);
  const write = (selector: string, text: string) =>
    writeText(figure.current?.querySelector(selector), text);
  return {
    figure,
    /** A picture of two runs has two positions. */
    showPositions(positions: Position[], { units, subtracts }: Display): void {
      const texts = positions.map(({ step, time }) =>
        `Step ${step.toLocaleString('en')} · t = ${formatNumber(time)} ${units.time}`.trim(),
      );
      write('[data-position]', texts.join(subtracts ? ' minus ' : ' and '));
      figure.current?.setAttribute('data-step', String(positions[0].step));
    },
    showReading: (text = '') => write('output', text),
  };
}

interface PictureFrameProps {
  title?: string;
  /** The accessible name, with the keys that work here. */
  label: string;
  size: Size;
  figure: RefObject<HTMLElement | null>;
  host: RefObject<HTMLDivElement | null>;
  canvas: RefObject<HTMLCanvasElement | null>;
  gestures: GestureHandlers;
  /** True if a drag has nothing to do, so that a finger may scroll the page. */
  scrolls?: boolean;
  cursor: string;
  onArrow(direction: Pair): void;
  onEnter(): void;
  children: ReactNode;
}

/** The layers of any picture: deck.gl, a canvas for axes, the input surface, then controls. */
export function PictureFrame(props: PictureFrameProps) {
  const { title, label, size, figure, host, canvas, gestures, children } = props;
  const moved = useViewStore(({ view }) => Boolean(view.camera?.zoom || view.orbit));
  const surface = useRef<HTMLDivElement>(null);
  const handlers = useEffectEvent(() => gestures);
  useEffect(() => {
    const listening = new AbortController();
    listenForGestures(surface.current!, () => handlers(), listening.signal);
    return () => listening.abort();
  }, []);

  function onKeyDown(event: KeyboardEvent) {
    const [arrow, zoomBy] = [ARROW_KEYS[event.key], ZOOM_KEYS[event.key]];
    const anchor: Pair = [size.width / 2, size.height / 2];
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (arrow && event.shiftKey) {
      const shift: Pair = [-arrow[0] * KEY_PAN_PIXELS, -arrow[1] * KEY_PAN_PIXELS];
      gestures.onMove({ anchor, shift, zoomBy: 0 }, true);
    } else if (arrow) props.onArrow(arrow);
    else if (zoomBy) gestures.onMove({ anchor, shift: [0, 0], zoomBy }, true);
    else if (event.key === 'Enter') props.onEnter();
    else return;
    event.preventDefault();
  }

  return (
    <figure
      ref={figure}
      data-picture
      className="group/picture absolute inset-0 overflow-hidden select-none"
    >
      <div ref={host} className="absolute size-full" />
      <canvas ref={canvas} aria-hidden style={size} className="absolute" />
      <div className="absolute inset-0 grid place-items-center group-data-step/picture:hidden">
        <Loading>Waiting for the first frame…</Loading>
      </div>
      <div
        ref={surface}
        role="application"
        aria-label={label}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onBlur={() => gestures.onHover?.(undefined)}
        style={{ cursor: props.cursor }}
        className={clsx(
          'absolute inset-0 -outline-offset-2',
          props.scrolls ? 'touch-pan-y' : 'touch-none',
        )}
      />
      {children}
      <figcaption className="pointer-events-none absolute inset-x-3 top-1 flex flex-wrap items-center justify-between gap-x-4 text-xs tabular-nums">
        <span data-caption className="flex min-w-0 items-center gap-2 text-muted">
          {title && <Badge tone="info">{title}</Badge>}
          <span data-position className="truncate py-0.5" />
        </span>
        <output aria-live="off" className="truncate rounded bg-surface/85" />
      </figcaption>
      {moved && (
        <IconButton
          icon={Scan}
          label="Fit the domain"
          shortcut="0"
          variant="secondary"
          size="small"
          className="absolute right-2 bottom-2"
          onClick={resetCamera}
        />
      )}
    </figure>
  );
}
