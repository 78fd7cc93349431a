import { shows } from '../../../domain/view/view.ts';
import { setPresence, useFromOthers } from '../../live/presence.ts';
import { personColor } from '../../ui/avatar.tsx';
import { useViewStore } from '../view-store.ts';
import { placedAt, type Locate } from './place.ts';

export function Cursors({ runId, locate }: { runId: string; locate: Locate }) {
  const visible = useViewStore(({ view }) => shows(view, 'cursors'));
  const cursors = useFromOthers((others) =>
    others.flatMap(({ id, name, presence }) =>
      visible && presence.runId === runId && presence.cursor
        ? [{ id, name, point: presence.cursor }]
        : [],
    ),
  );
  return cursors.map(({ id, name, point }) => {
    const pixel = locate(point);
    return (
      pixel && (
        <div
          key={id}
          aria-hidden
          data-cursor={name}
          style={placedAt(pixel)}
          className="pointer-events-none absolute z-20 transition-[left,top] duration-100 ease-linear"
        >
          <svg width="16" height="18" className="overflow-visible">
            <path
              d="M0 0 13 9 6.5 10.5 3 16Z"
              fill={personColor(name)}
              stroke="white"
              strokeWidth="1.25"
              strokeLinejoin="round"
            />
          </svg>
          <span
            style={{ backgroundColor: personColor(name) }}
            className="-mt-1 ml-3 block max-w-36 truncate rounded px-1.5 text-xs font-medium text-white ring-1 ring-white/70"
          >
            {name}
          </span>
        </div>
      )
    );
  });
}

export function shareCursor(point: number[] | undefined): void {
  setPresence({ cursor: point ?? null });
}
