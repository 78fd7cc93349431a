import { useQuery } from '@tanstack/react-query';
import {
  Bell,
  CircleAlert,
  Flag,
  GitFork,
  History,
  LifeBuoy,
  Pause,
  Play,
  Shuffle,
  Undo2,
  type LucideIcon,
} from 'lucide-react';
import { useMemo, useState, type ReactNode } from 'react';
import type { Edit, RunEvent } from '../../domain/runs.ts';
import { differences } from '../../domain/spec/paths.ts';
import { api } from '../api.ts';
import { rootSlot, slotsAlong, titleAt, type Slot } from '../form/nodes.ts';
import { valueText } from '../form/value-text.ts';
import { sendEdit, type LiveRun } from '../live/runs.ts';
import { showRun, useScope } from '../session/scope.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { formatCount, sentence } from '../ui/format.ts';
import { EmptyState } from '../ui/status.tsx';
import { RelativeTime } from '../ui/time.tsx';
import { toastError } from '../ui/toast.tsx';
import { revertOf, type SetEdit } from './revert.ts';

const PAGE_SIZE = 50;
const MAX_LINES_PER_EDIT = 6;

const EVENT_ICONS: Record<RunEvent['kind'], LucideIcon> = {
  started: Play,
  paused: Pause,
  finished: Flag,
  failed: CircleAlert,
  forked: GitFork,
  alert: Bell,
  moved: Shuffle,
  recovered: LifeBuoy,
};

/** For the kinds whose message is only the reason. */
const EVENT_HEADINGS: Partial<Record<RunEvent['kind'], string>> = {
  finished: 'Finished.',
  failed: 'Failed.',
  alert: 'Alert.',
};

/** The run's edits and events, newest first. */
export function HistoryPanel({ run }: { run: LiveRun }) {
  const { runId, canEdit } = useScope();
  const events = useQuery({ queryKey: ['events', runId], queryFn: () => api.listEvents({ runId }) })
    .data?.events;
  const [count, setCount] = useState(PAGE_SIZE);
  const root = useMemo(() => rootSlot(run.spec, run.description), [run.spec, run.description]);
  const entries = [...run.edits, ...(events ?? [])]
    .sort((a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt))
    .reverse();
  if (entries.length === 0) {
    return (
      <EmptyState icon={History} title="Nothing has happened yet">
        Every change is kept here with its author and the step at which it took effect.
      </EmptyState>
    );
  }

  function editEntry(edit: Edit) {
    const revert = canEdit && edit.type === 'set' && revertOf(edit, run.spec, run.edits);
    return (
      <Entry
        key={`edit-${edit.seq}`}
        entry={edit}
        mark={<Avatar name={edit.author} size="small" />}
        action={
          revert && (
            <IconButton
              size="small"
              icon={Undo2}
              label="Revert"
              onClick={() => sendEdit(runId, revert).catch(toastError)}
            />
          )
        }
      >
        {edit.type === 'set' ? (
          <ValueChanges edit={edit} root={root} />
        ) : (
          `Brush stroke: ${run.description.brushes.find(({ name }) => name === edit.brush)?.title ?? edit.brush}`
        )}
      </Entry>
    );
  }

  return (
    <>
      <ol aria-label="History" className="py-2">
        {entries
          .slice(0, count)
          .map((entry) =>
            'kind' in entry ? <EventEntry key={entry.id} event={entry} /> : editEntry(entry),
          )}
      </ol>
      {entries.length > count && (
        <Button size="small" className="mx-4 mb-4" onClick={() => setCount(count + PAGE_SIZE)}>
          Show older
        </Button>
      )}
    </>
  );
}

function EventEntry({ event }: { event: RunEvent }) {
  const Icon = EVENT_ICONS[event.kind];
  const mark = (
    <Icon
      aria-hidden
      className={`m-[3px] size-3.5 shrink-0 ${event.kind === 'failed' ? 'text-danger' : 'text-muted'}`}
    />
  );
  return (
    <Entry entry={event} mark={mark}>
      {EVENT_HEADINGS[event.kind]} {sentence(event.message)}
    </Entry>
  );
}

function ValueChanges({ edit: { path, previous, value }, root }: { edit: SetEdit; root: Slot }) {
  const inner = differences(previous, value, path);
  const lines = inner.length > 0 ? inner : [{ path, before: previous, after: value }];
  return (
    <>
      {lines.slice(0, MAX_LINES_PER_EDIT).map(({ path, before, after }) => {
        const { node } = slotsAlong(root, path).at(-1)!;
        return (
          <p key={path} className="line-clamp-4">
            <span className="font-medium">{titleAt(root, path)}</span>{' '}
            <span className="text-muted tabular-nums">{valueText(before, node)} →</span>{' '}
            <span className="tabular-nums">{valueText(after, node)}</span>
          </p>
        );
      })}
      {lines.length > MAX_LINES_PER_EDIT && (
        <p className="text-muted">and {lines.length - MAX_LINES_PER_EDIT} more</p>
      )}
    </>
  );
}

interface EntryProps {
  entry: Edit | RunEvent;
  mark: ReactNode;
  action?: ReactNode;
  children: ReactNode;
}

function Entry({ entry: { author, step, createdAt }, mark, action, children }: EntryProps) {
  const { runId } = useScope();
  return (
    <li className="flex items-start gap-2.5 px-4 py-2">
      {mark}
      <div className="min-w-0 flex-1 break-words">
        {children}
        <p className="text-xs text-muted">
          {author && `${author} · `}
          {step === null ? (
            'not applied yet'
          ) : (
            <button
              type="button"
              title="Show this step"
              className="rounded-sm font-medium text-accent tabular-nums hover:underline"
              onClick={() => showRun(runId, step)}
            >
              step {formatCount(step)}
            </button>
          )}
          {' · '}
          <RelativeTime time={createdAt} />
        </p>
      </div>
      {action}
    </li>
  );
}
