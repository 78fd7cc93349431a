import clsx from 'clsx';
import { Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import { personColor } from '../ui/avatar.tsx';
import { Tooltip } from '../ui/tooltip.tsx';
import { useForm } from './context.ts';
import { slotsAlong, type Slot } from './nodes.ts';
import { Refusals } from './refusals.tsx';
import { Tex } from './tex.tsx';
import { unitText } from './value-text.ts';

export const FIXED_HELP = 'Fixed during a run. Changing it starts a new run.';

export const controlId = (path: string) => `value-${path}`;

export function FixedMark() {
  return (
    <Tooltip content={FIXED_HELP}>
      <Lock
        role="img"
        aria-hidden={false}
        aria-label={FIXED_HELP}
        className="size-3 shrink-0 text-muted"
      />
    </Tooltip>
  );
}

/** It floats, so that the form does not shift under anyone's pointer. */
function EditorMark({ names }: { names: string[] }) {
  const style = { backgroundColor: personColor(names[0]) };
  return (
    <>
      <span className="absolute inset-y-1.5 -left-2 w-0.5 rounded-full" style={style} />
      <span
        className="pointer-events-none absolute -top-1.5 right-1.5 z-1 max-w-48 truncate rounded-sm px-1 text-[11px] leading-4 font-medium text-white"
        style={style}
      >
        {names.join(', ')} {names.length > 1 ? 'are' : 'is'} editing
      </span>
    </>
  );
}

interface RowProps {
  slot: Slot;
  /** Puts the control on a line of its own. */
  wide?: boolean;
  /** Shown after the name, such as a formula's value. */
  aside?: ReactNode;
  /** Shown under the control, such as a slider. */
  below?: ReactNode;
  /** The row holds the value's heading only, so it leaves inner refusals to the inner rows. */
  shallow?: boolean;
  children?: ReactNode;
}

/** One value: its name and unit, its control, its help, who is editing it and any refusal. */
export function Row({ slot, wide, aside, below, shallow, children }: RowProps) {
  const { root, description, editors, setEditing } = useForm();
  const { node, path, title } = slot;
  const unit = unitText(node.unit, description.units);
  const names = editors[path] ?? [];
  const isOutermostFixed = slotsAlong(root, path).find((it) => it.node.fixed)?.path === path;
  return (
    <div
      data-path={path}
      className="relative py-1.5"
      onFocus={() => setEditing(path)}
      onBlur={() => setEditing(null)}
    >
      {names.length > 0 && <EditorMark names={names} />}
      <div className={clsx('flex gap-x-3 gap-y-1', wide ? 'flex-col' : 'items-center')}>
        <div className="flex min-w-0 flex-1 flex-wrap items-center gap-x-1.5">
          <label htmlFor={controlId(path)} title={path}>
            {title}
          </label>
          {node.symbol && (
            <span className="text-xs text-muted">
              <Tex source={node.symbol} />
            </span>
          )}
          {unit && <span className="text-xs text-muted">({unit})</span>}
          {isOutermostFixed && <FixedMark />}
          {aside}
        </div>
        <div className={clsx('flex items-center justify-end gap-1.5', !wide && 'w-[46%] shrink-0')}>
          {children}
        </div>
      </div>
      {below}
      {node.description && <p className="mt-0.5 text-xs text-muted">{node.description}</p>}
      <Refusals path={path} deep={!shallow} />
    </div>
  );
}
