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
import type { Pair } from '../../domain/view/projection.ts';
import { IconButton } from '../ui/button.tsx';
import { Badge, Loading } from '../ui/status.tsx';
import type { Size } from './drawing/pen.ts';
import { ARROW_KEYS, listenForGestures, type GestureHandlers } from './gestures.ts';
import { resetCamera, useViewStore } from './view-store.ts';

const ZOOM_KEYS: Record<string, number | undefined> = { '+': 0.5, '=': 0.5, '-': -0.5 };
const KEY_PAN_PIXELS = 48;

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
      className="group/picture absolute inset-0 contain-strict select-none"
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
        <span data-caption className="flex min-w-0 flex-wrap items-center gap-x-2 text-muted">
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
          className="absolute right-2 max-sm:top-8 sm:bottom-2"
          onClick={resetCamera}
        />
      )}
    </figure>
  );
}
