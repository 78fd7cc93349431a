import { useQuery } from '@tanstack/react-query';
import { useMemo, useState } from 'react';
import { MAX_SWEEP_VALUES } from '../../domain/api/limits.ts';
import { isFixed } from '../../domain/edits.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { api } from '../api.ts';
import { rootSlot, titleAt, type Slot } from '../form/nodes.ts';
import { useRun } from '../live/runs.ts';
import { StepInput, useRunAtOpening } from '../runs/run-dialogs.tsx';
import { closeDialog } from '../session/page-store.ts';
import { useScope } from '../session/scope.ts';
import { ActionForm } from '../ui/action-form.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { Field, Input } from '../ui/input.tsx';
import { Loaded } from '../ui/query-state.tsx';
import { Select } from '../ui/select.tsx';
import { useRefresh } from '../ui/use-action.ts';
import { SweepTable } from './sweep-table.tsx';
import { exampleValues, parseSweepValues, sweepableSlots } from './sweep-values.ts';

const REFRESH_MS = 1500;

export function SweepDialog() {
  const { session, runId, canEdit } = useScope();
  const run = useRun(runId);
  const root = useMemo(() => run && rootSlot(run.spec, run.description), [run]);
  const query = useQuery({
    queryKey: ['sweeps', session.id],
    queryFn: () => api.listSweeps({ sessionId: session.id }),
    refetchInterval: REFRESH_MS,
  });
  return (
    <Dialog
      wide
      title="Parameter sweeps"
      description="A sweep forks this run once for each value, and queues the forks."
      onClose={closeDialog}
    >
      {canEdit && run && root && <SweepForm root={root} spec={run.spec} />}
      <Loaded query={query}>
        {({ sweeps }) => (
          <>
            {sweeps.length === 0 && !canEdit && (
              <p className="text-muted">There are none in this session.</p>
            )}
            {sweeps
              .toSorted((a, b) => b.createdAt.localeCompare(a.createdAt))
              .map((sweep) => (
                <SweepTable key={sweep.id} sweep={sweep} />
              ))}
          </>
        )}
      </Loaded>
    </Dialog>
  );
}

function SweepForm({ root, spec }: { root: Slot; spec: Spec }) {
  const run = useRunAtOpening();
  const refresh = useRefresh('sweeps');
  const slots = sweepableSlots(root).filter(({ path }) => !path.startsWith('stop.'));
  const [path, setPath] = useState(
    (slots.find((it) => it.path.startsWith('params.')) ?? slots[0]).path,
  );
  const slot = slots.find((it) => it.path === path) ?? slots[0];
  const fixed = isFixed(spec, slot.path);

  async function start({ values, step, untilStep }: Record<string, string>) {
    await api.createSweep({
      runId: run.id,
      path: slot.path,
      values: parseSweepValues(slot.node, values),
      step: Number(step),
      untilStep: untilStep ? Number(untilStep) : undefined,
    });
    await refresh();
  }

  return (
    <ActionForm submit="Start the sweep" action={start}>
      <div className="grid gap-3 sm:grid-cols-2">
        <Field label="Parameter">
          <Select
            value={slot.path}
            options={slots.map((it) => ({ value: it.path, label: titleAt(root, it.path) }))}
            onChange={setPath}
          />
        </Field>
        <Field label="Values" hint={`Up to ${MAX_SWEEP_VALUES}, with commas between them.`}>
          <Input
            key={slot.path}
            name="values"
            required
            autoComplete="off"
            defaultValue={exampleValues(slot)}
          />
        </Field>
        <Field
          label="From step"
          hint={
            fixed
              ? 'This value is fixed during a run, so the forks start afresh.'
              : 'Edits made at this step or later are left out.'
          }
        >
          <StepInput
            key={String(fixed)}
            name="step"
            required
            readOnly={fixed}
            defaultValue={fixed || run.status === 'finished' ? 0 : run.step}
          />
        </Field>
        <Field label="Until step (optional)" hint="Left empty, the stop rule ends each fork.">
          <StepInput name="untilStep" />
        </Field>
      </div>
    </ActionForm>
  );
}
