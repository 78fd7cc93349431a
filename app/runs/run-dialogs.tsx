import { useState, type ComponentProps } from 'react';
import { MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import { MODELS, PRESETS } from '../../domain/models/registry.ts';
import { api } from '../api.ts';
import { adoptRunState, runState } from '../live/runs.ts';
import { closeDialog } from '../session/page-store.ts';
import { useScope } from '../session/scope.ts';
import { ActionDialog } from '../ui/action-form.tsx';
import { formatCount } from '../ui/format.ts';
import { Field, Input } from '../ui/input.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { Select } from '../ui/select.tsx';
import { useRefresh } from '../ui/use-action.ts';
import { changeView } from '../viewport/view-store.ts';
import { useRunActions } from './use-run-actions.ts';

const DEFAULT_FURTHER_STEPS = 100;
const PRESET_OPTIONS = MODELS.flatMap(({ title: group, presets }) =>
  presets.map(({ name, title }) => ({ value: name, label: title, group })),
);

/** The run on show, as it was when the dialog opened. */
export function useRunAtOpening() {
  const { runId } = useScope();
  return useState(() => runState(runId)!)[0];
}

export function StepInput(props: ComponentProps<typeof Input>) {
  return <Input type="number" inputMode="numeric" min={0} step={1} {...props} />;
}

export function ForkDialog({ step }: { step: number }) {
  const run = useRunAtOpening();
  const { fork } = useRunActions();
  return (
    <ActionDialog
      title={`Fork ${run.name}`}
      description="A fork is a new run that goes on from the exact state at a step. This run stays as it is."
      submit="Fork"
      action={(values) => fork(Number(values.step), values.name.trim() || undefined)}
      onClose={closeDialog}
    >
      <Field label="At step" hint="Edits made at this step or later are left out.">
        <StepInput name="step" required defaultValue={step} />
      </Field>
      <Field label="Name (optional)">
        <Input name="name" maxLength={MAX_TITLE_LENGTH} autoComplete="off" />
      </Field>
    </ActionDialog>
  );
}

export function RunToDialog() {
  const { step } = useRunAtOpening();
  const { control } = useRunActions();
  return (
    <ActionDialog
      title="Run to a step"
      description={`It is at step ${formatCount(step)}, and will pause exactly where you say, whatever its stop rule.`}
      submit="Run"
      action={(values) => control({ action: 'run', untilStep: Number(values.step) })}
      onClose={closeDialog}
    >
      <Field label="Until step">
        <StepInput
          name="step"
          required
          min={step + 1}
          defaultValue={2 * step || DEFAULT_FURTHER_STEPS}
        />
      </Field>
    </ActionDialog>
  );
}

export function AddRunDialog() {
  const { preset } = useRunAtOpening();
  const { addPreset } = useRunActions();
  return (
    <ActionDialog
      title="Add a run from a preset"
      description="It may be of another model, so that you can compare the two."
      submit="Add"
      action={(values) => addPreset(PRESETS.find(({ name }) => name === values.preset)!)}
      onClose={closeDialog}
    >
      <Field label="Preset">
        <Select name="preset" defaultValue={preset ?? undefined} options={PRESET_OPTIONS} />
      </Field>
    </ActionDialog>
  );
}

export function RenameRunDialog() {
  const { id: runId, name } = useRunAtOpening();
  const rename = (next: string) => api.renameRun({ runId, name: next }).then(adoptRunState);
  return <RenameDialog kind="run" name={name} rename={rename} onClose={closeDialog} />;
}

export function DeleteRunDialog() {
  const { id: runId, name } = useRunAtOpening();
  const refresh = useRefresh('session');
  async function remove() {
    await api.deleteRun({ runId });
    await refresh();
    changeView({ run: undefined, step: undefined, exact: undefined, compare: undefined });
  }
  return (
    <ActionDialog
      title={`Delete ${name}?`}
      description="Its edits and results are deleted for everyone. Its forks stay. This cannot be undone."
      submit="Delete"
      danger
      action={remove}
      onClose={closeDialog}
    />
  );
}
