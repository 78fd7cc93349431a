import { Pause, Play, StepForward } from 'lucide-react';
import { useRunState } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { useAction } from '../ui/use-action.ts';
import { StatusBadge } from './status-badge.tsx';
import { useRunActions } from './use-run-actions.ts';

export function RunControls() {
  const { runId, canEdit } = useScope();
  const run = useRunState(runId, ({ status, diverged }) => ({ status, diverged }));
  const { mutate: control } = useAction(useRunActions().control);
  const active = run?.status === 'running' || run?.status === 'queued';
  const controllable = canEdit && run?.diverged === false;

  const toggle = () => control({ action: active ? 'pause' : 'run' });
  const step = () => control({ action: 'step' });
  useShortcut({ key: ' ', group: 'Run', title: 'Run or pause' }, toggle, controllable);
  useShortcut(
    { key: '.', group: 'Run', title: 'Take one step' },
    () => active || step(),
    controllable,
  );

  return (
    <div className="flex shrink-0 items-center gap-1">
      {canEdit && (
        <>
          <Button
            variant={active ? 'secondary' : 'primary'}
            icon={active ? Pause : Play}
            className="w-20"
            disabled={!controllable}
            onClick={toggle}
          >
            {active ? 'Pause' : 'Run'}
          </Button>
          <IconButton
            icon={StepForward}
            label="Take one step"
            shortcut="."
            disabled={!controllable || active}
            onClick={step}
          />
        </>
      )}
      <span
        role="status"
        aria-label="Run status"
        className={canEdit ? 'flex w-20 max-sm:sr-only' : 'flex'}
      >
        {run && <StatusBadge status={run.status} />}
      </span>
    </div>
  );
}
