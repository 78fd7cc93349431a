import clsx from 'clsx';
import { X } from 'lucide-react';
import { useState, type KeyboardEvent, type PointerEvent } from 'react';
import { applyChange, type SetChange } from '../../../domain/edits.ts';
import { messageOf } from '../../../domain/errors.ts';
import type { Description, Handle } from '../../../domain/models/definition.ts';
import { describeSpec } from '../../../domain/models/registry.ts';
import { pointOnPlane, type Display } from '../../../domain/view/display.ts';
import { fromPixel, type Pair, type Projection } from '../../../domain/view/projection.ts';
import { toast } from '../../ui/toast.tsx';
import { ARROW_KEYS, pixelIn } from '../gestures.ts';
import { editRun, type Subject } from '../subject.ts';
import { placedAt, type Locate } from './place.ts';

const KEY_STEP_PIXELS = 8;
const DRAG_SLACK_PIXELS = 3;

interface HandlesProps {
  subject: Subject;
  display: Display;
  projection: Projection;
  locate: Locate;
  /** The geometry as it would be if the drag ended now. */
  draft?: Description;
  onDraft(draft: Description | undefined): void;
}

interface Drag {
  handle: Handle;
  pixel: Pair;
  change?: SetChange;
  /** Why the handle cannot go to `pixel`. */
  problem?: string;
}

/** Geometry that an editor drags, or moves with the arrow keys. It is sent on release. */
export function Handles({ subject, display, projection, locate, draft, onDraft }: HandlesProps) {
  const [drag, setDrag] = useState<Drag>();

  function moveTo(grabbed: Handle, pixel: Pair) {
    const handle = drag?.handle ?? grabbed;
    const depth = handle.position[display.plane.normal];
    try {
      const change = handle.dragTo(pointOnPlane(display, fromPixel(projection, pixel), depth));
      onDraft(describeSpec(applyChange(subject.spec, change)));
      setDrag({ handle, pixel, change });
    } catch (error) {
      setDrag({ handle, pixel, problem: messageOf(error) });
    }
  }

  function end({ keep }: { keep: boolean }) {
    if (!drag) return;
    setDrag(undefined);
    if (keep && drag.problem) toast(drag.problem, 'danger');
    if (keep && drag.change) void editRun(subject.id, drag.change).then(() => onDraft(undefined));
    else onDraft(undefined);
  }

  function onPointerMove(event: PointerEvent<HTMLElement>, handle: Handle, [x, y]: Pair) {
    if (!event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const pixel = pixelIn(event.currentTarget.closest('[data-picture]')!, event);
    if (drag || Math.hypot(pixel[0] - x, pixel[1] - y) > DRAG_SLACK_PIXELS) moveTo(handle, pixel);
  }

  function onKeyDown(event: KeyboardEvent, handle: Handle, pixel: Pair) {
    const arrow = ARROW_KEYS[event.key];
    const [x, y] = drag?.pixel ?? pixel;
    if (arrow) moveTo(handle, [x + arrow[0] * KEY_STEP_PIXELS, y + arrow[1] * KEY_STEP_PIXELS]);
    else if (event.key === 'Escape') end({ keep: false });
    else if (handle.remove && ['Delete', 'Backspace'].includes(event.key)) {
      void editRun(subject.id, handle.remove);
    } else return;
    event.preventDefault();
  }

  return (draft ?? subject.description).handles?.map((handle) => {
    const held = drag?.handle.id === handle.id;
    const pixel = locate(handle.position) ?? (held ? drag.pixel : undefined);
    if (!pixel) return null;
    const { remove } = handle;
    return (
      <div
        key={handle.id}
        style={placedAt(pixel)}
        className={clsx('group absolute', handle.role === 'move' && 'z-10')}
      >
        <button
          type="button"
          aria-label={handle.title}
          title={handle.title}
          className="absolute grid size-6 -translate-1/2 cursor-move! touch-none place-items-center rounded-full pointer-coarse:size-8"
          onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
          onPointerMove={(event) => onPointerMove(event, handle, pixel)}
          onPointerUp={() => end({ keep: true })}
          onPointerCancel={() => end({ keep: false })}
          onKeyDown={(event) => onKeyDown(event, handle, pixel)}
          onKeyUp={() => end({ keep: true })}
        >
          <span
            className={clsx(
              'border-black/70 shadow-sm transition-transform group-hover:scale-125',
              handle.role === 'move'
                ? 'size-3.5 rounded-full border-[1.5px]'
                : 'size-2 rounded-xs border',
              held && drag.problem ? 'bg-danger' : 'bg-white',
            )}
          />
        </button>
        {remove && !drag && (
          <button
            type="button"
            aria-label={`Remove: ${handle.title}`}
            title="Remove"
            className="invisible absolute -top-7 left-1 grid size-6 place-items-center rounded-full border bg-raised text-danger shadow-sm group-focus-within:visible group-hover:visible"
            onClick={() => void editRun(subject.id, remove)}
          >
            <X aria-hidden className="size-3.5" />
          </button>
        )}
      </div>
    );
  });
}
