import {
  ChevronDown,
  FastForward,
  GitFork,
  Pencil,
  Plus,
  RotateCcw,
  Table2,
  Trash2,
} from 'lucide-react';
import { useRun, useRunNames, useRuns } from '../live/runs.ts';
import { openDialog } from '../session/page-store.ts';
import { showRun, stepInView, useScope } from '../session/scope.ts';
import { formatCount } from '../ui/format.ts';
import { Menu, MenuChoice, MenuItem, MenuLabel, MenuSeparator } from '../ui/menu.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { useAction } from '../ui/use-action.ts';
import { StatusBadge } from './status-badge.tsx';
import { useRunActions } from './use-run-actions.ts';

/** Switches between the session's runs, and makes new ones from the one on show. */
export function RunMenu() {
  const { session, runId, canEdit } = useScope();
  const runs = useRunNames();
  const run = useRun(runId);
  const actions = useRunActions();
  const restart = useAction(() => actions.fork(0));
  const restartAsEdited = useAction(actions.startFrom);
  const fork = () => openDialog({ name: 'fork', step: stepInView(runId) });
  useShortcut({ key: 'F', group: 'Run', title: 'Fork at the step on show' }, fork, canEdit);

  const name = runs.find(({ id }) => id === runId)?.name;
  const trigger = (
    <button
      type="button"
      aria-label={`Runs: ${name}`}
      className="flex max-w-56 min-w-0 items-center gap-1 self-start rounded-md text-muted hover:text-ink max-sm:max-w-full max-sm:text-xs sm:h-7 sm:min-w-20 sm:self-auto sm:bg-sunken sm:px-2 sm:font-medium"
    >
      <span className="truncate">{name}</span>
      {runs.length > 1 && <span className="shrink-0 text-xs font-normal">({runs.length})</span>}
      <ChevronDown aria-hidden className="size-3.5 shrink-0 sm:ml-auto" />
    </button>
  );
  return (
    <Menu align="start" trigger={trigger}>
      <MenuLabel>Runs in this session</MenuLabel>
      <RunChoice />
      <MenuSeparator />
      {canEdit && (
        <>
          <MenuItem icon={FastForward} onSelect={() => openDialog({ name: 'run-to' })}>
            Run to a step…
          </MenuItem>
          <MenuItem icon={GitFork} hint="Shift F" onSelect={fork}>
            Fork…
          </MenuItem>
          <MenuItem icon={RotateCcw} hint="as a new run" onSelect={() => restart.mutate()}>
            Restart
          </MenuItem>
          {run && run.edits.length > 0 && (
            <MenuItem icon={RotateCcw} onSelect={() => restartAsEdited.mutate(run.spec)}>
              Restart with the current values
            </MenuItem>
          )}
          <MenuItem icon={Plus} onSelect={() => openDialog({ name: 'add-run' })}>
            Add a run from a preset…
          </MenuItem>
        </>
      )}
      <MenuItem icon={Table2} onSelect={() => openDialog({ name: 'sweep' })}>
        Parameter sweeps…
      </MenuItem>
      {canEdit && (
        <MenuItem icon={Pencil} onSelect={() => openDialog({ name: 'rename-run' })}>
          Rename run…
        </MenuItem>
      )}
      {session.role === 'owner' && runs.length > 1 && (
        <MenuItem icon={Trash2} danger onSelect={() => openDialog({ name: 'delete-run' })}>
          Delete run…
        </MenuItem>
      )}
    </Menu>
  );
}

/** Mounted only while the menu is open, since it follows every run's step. */
function RunChoice() {
  const options = useRuns(({ states }) => states).map(({ id, name, step, status }) => ({
    value: id,
    label: name,
    hint: (
      <span className="flex items-center gap-2 tabular-nums">
        step {formatCount(step)} <StatusBadge status={status} />
      </span>
    ),
  }));
  return <MenuChoice value={useScope().runId} options={options} onChange={(id) => showRun(id)} />;
}
