import clsx from 'clsx';
import { groups } from 'd3-array';
import { memo } from 'react';
import type { Edit } from '../../domain/runs.ts';
import { personColor } from '../ui/avatar.tsx';
import { useStage } from '../viewport/stage-context.ts';
import { goToStep } from './use-playback.ts';

/** Marks that share one of this many slots along the track are drawn as one. */
const SLOTS = 100;

function describeEdits([first, ...rest]: Edit[]): string {
  const action = first.type === 'set' ? `changed ${first.path}` : `painted with ${first.brush}`;
  const more = rest.length > 0 ? `, and ${rest.length} more` : '';
  return `Step ${first.step}: ${first.author} ${action}${more}`;
}

/** Shortcuts for a pointer. The history and the comments list the same for the keyboard. */
export const Marks = memo(function Marks({ edits, lastStep }: { edits: Edit[]; lastStep: number }) {
  const { pins, onOpenPin } = useStage();
  const share = (step: number) => Math.min(1, step / Math.max(1, lastStep));
  const at = (step: number) => ({ left: `${100 * share(step)}%` });
  const applied = edits.filter((edit) => edit.step !== null);
  const mark = 'absolute grid size-3 -translate-x-1/2 cursor-pointer place-items-center';
  return (
    <div aria-hidden className="absolute inset-x-[7px] top-1/2 pointer-coarse:inset-x-2.5">
      {groups(applied, ({ step }) => Math.round(share(step!) * SLOTS)).map(([, group]) => (
        <span
          key={group[0].seq}
          data-mark="edit"
          title={describeEdits(group)}
          style={at(group[0].step!)}
          className={clsx(mark, 'top-1')}
          onClick={() => goToStep(group[0].step!)}
        >
          <span
            style={{ backgroundColor: personColor(group[0].author) }}
            className="size-1.5 rotate-45 dark:brightness-150"
          />
        </span>
      ))}
      {pins.map(({ id, step, label, resolved }) => (
        <span
          key={id}
          data-mark="comment"
          title={label}
          style={at(step)}
          className={clsx(mark, 'bottom-1')}
          onClick={() => onOpenPin(id)}
        >
          <span
            className={clsx(
              'size-2 -rotate-45 rounded-full rounded-bl-none',
              resolved ? 'bg-faint' : 'bg-warning',
            )}
          />
        </span>
      ))}
    </div>
  );
});
