import type { CameraMove, Pair } from '../../domain/view/projection.ts';

export interface GestureHandlers {
  /** `sideways` is a drag with two fingers, Shift, or another button than the first. */
  onMove(move: CameraMove, sideways: boolean): void;
  onHover?(pixel: Pair | undefined): void;
  onTap(pixel: Pair): void;
  /** If present, a plain drag draws instead of moving the camera. */
  drawing?: { extend(pixel: Pair): void; finish(): void; cancel(): void };
}

export const ARROW_KEYS: Record<string, Pair | undefined> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const TAP_SLACK_PIXELS = 5;
const WHEEL_PIXELS_PER_DOUBLING = 400;
const WHEEL_LINE_PIXELS = 32;
/** A pinch on a trackpad arrives as a wheel with Ctrl, in far smaller steps. */
const PINCH_GAIN = 5;

const distance = (a: Pair, b: Pair) => Math.hypot(a[0] - b[0], a[1] - b[1]);

export function pixelIn(element: Element, event: { clientX: number; clientY: number }): Pair {
  const { left, top } = element.getBoundingClientRect();
  return [event.clientX - left, event.clientY - top];
}

/** Turns mouse, pen and touch input on `element` into gestures, until `signal` aborts. */
export function listenForGestures(
  element: HTMLElement,
  handlers: () => GestureHandlers,
  signal: AbortSignal,
): void {
  const pointers = new Map<number, Pair>();
  let mode: 'tap' | 'drag' | 'sideways' | 'draw' = 'tap';

  function press(event: PointerEvent): void {
    const pixel = pixelIn(element, event);
    const { drawing, onHover } = handlers();
    element.setPointerCapture(event.pointerId);
    pointers.set(event.pointerId, pixel);
    if (mode === 'draw') drawing?.cancel();
    if (pointers.size > 1 || event.button !== 0 || event.shiftKey) mode = 'sideways';
    else mode = drawing ? 'draw' : 'tap';
    if (mode === 'draw') drawing?.extend(pixel);
    onHover?.(pixel);
  }

  function move(event: PointerEvent): void {
    const pixel = pixelIn(element, event);
    const { drawing, onHover, onMove } = handlers();
    const before = pointers.get(event.pointerId);
    onHover?.(pixel);
    if (!before || (mode === 'tap' && distance(before, pixel) < TAP_SLACK_PIXELS)) return;
    pointers.set(event.pointerId, pixel);
    if (mode === 'draw') return drawing?.extend(pixel);
    if (mode === 'tap') mode = 'drag';
    const other = [...pointers].find(([id]) => id !== event.pointerId)?.[1];
    const share = other ? 0.5 : 1;
    onMove(
      {
        anchor: other ? [(before[0] + other[0]) / 2, (before[1] + other[1]) / 2] : before,
        shift: [share * (pixel[0] - before[0]), share * (pixel[1] - before[1])],
        zoomBy: other ? Math.log2((distance(pixel, other) + 1) / (distance(before, other) + 1)) : 0,
      },
      mode === 'sideways',
    );
  }

  function release(event: PointerEvent): void {
    if (!pointers.delete(event.pointerId) || pointers.size > 0) return;
    const { drawing, onTap } = handlers();
    const completed = event.type === 'pointerup';
    if (mode === 'draw') drawing?.[completed ? 'finish' : 'cancel']();
    if (mode === 'tap' && completed) onTap(pixelIn(element, event));
    mode = 'tap';
  }

  function wheel(event: WheelEvent): void {
    event.preventDefault();
    const pixels =
      event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE_PIXELS);
    const zoomBy = (-pixels * (event.ctrlKey ? PINCH_GAIN : 1)) / WHEEL_PIXELS_PER_DOUBLING;
    handlers().onMove({ anchor: pixelIn(element, event), shift: [0, 0], zoomBy }, true);
  }

  // A finger that lifts leaves its reading on screen.
  const leave = (event: PointerEvent) =>
    event.pointerType !== 'touch' && handlers().onHover?.(undefined);

  element.addEventListener('pointerdown', press, { signal });
  element.addEventListener('pointermove', move, { signal });
  element.addEventListener('pointerup', release, { signal });
  element.addEventListener('pointercancel', release, { signal });
  element.addEventListener('pointerleave', leave, { signal });
  element.addEventListener('wheel', wheel, { signal, passive: false });
  element.addEventListener('contextmenu', (event) => event.preventDefault(), { signal });
}
