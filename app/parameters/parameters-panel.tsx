import { useMemo, useState } from 'react';
import { requireWithinLimit } from '../../domain/formats/limits.ts';
import { evaluateFormula } from '../../domain/formula/compile.ts';
import { describeSpec, modelNamed } from '../../domain/models/registry.ts';
import { formulaConstants, resolveParams } from '../../domain/spec/params.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { FileRef } from '../../domain/spec/values.ts';
import { api } from '../api.ts';
import { FormContext, type Form } from '../form/context.ts';
import { rootSlot } from '../form/nodes.ts';
import { SpecForm } from '../form/spec-form.tsx';
import { useSpecDraft } from '../form/use-spec-draft.ts';
import { setPresence, useFromOthers } from '../live/presence.ts';
import { sendEdit, useRunState, type LiveRun } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { sentence } from '../ui/format.ts';
import { Switch } from '../ui/switch.tsx';
import { toast } from '../ui/toast.tsx';
import { Alerts } from './alerts.tsx';
import { ModelSummary } from './model-summary.tsx';
import { NewRunBar } from './new-run-bar.tsx';
import { ReportSection } from './report-section.tsx';
import { ShapeButton } from './shape-button.tsx';

function evaluatorFor(spec: Spec): Form['evaluate'] {
  const constants = formulaConstants(spec, resolveParams(modelNamed(spec.model).schema, spec));
  return (formula) => {
    try {
      return evaluateFormula(formula, constants);
    } catch {
      return undefined;
    }
  };
}

function useEditors(runId: string): Form['editors'] {
  const editing = useFromOthers((peers) =>
    peers.flatMap(({ name, presence }) =>
      presence.runId === runId && presence.editing ? [{ name, path: presence.editing }] : [],
    ),
  );
  const namesAt = (path: string) => [
    ...new Set(editing.filter((it) => it.path === path).map((it) => it.name)),
  ];
  return Object.fromEntries(editing.map(({ path }) => [path, namesAt(path)]));
}

async function uploadTo(sessionId: string, file: File): Promise<FileRef> {
  requireWithinLimit(file.name, file.size);
  const uploaded = await api.uploadToSession({ sessionId, name: file.name, file });
  for (const warning of uploaded.warnings) toast(sentence(warning));
  return uploaded.file;
}

export function ParametersPanel({ run }: { run: LiveRun }) {
  const { session, runId, canEdit } = useScope();
  const diverged = useRunState(runId, (state) => state.diverged);
  const [showAdvanced, setShowAdvanced] = useState(false);
  const draft = useSpecDraft(run.spec, (change) => sendEdit(runId, change));
  const { spec, shown } = draft;
  const derived = useMemo(() => {
    const description = describeSpec(spec);
    return { description, evaluate: evaluatorFor(spec), root: rootSlot(spec, description) };
  }, [spec]);

  const form: Form = {
    ...draft,
    ...derived,
    root: { ...derived.root, value: shown },
    readOnly: !canEdit || diverged === true,
    showAdvanced,
    editors: useEditors(runId),
    upload: (file) => uploadTo(session.id, file),
    setEditing: (editing) => setPresence({ editing }),
  };

  return (
    <FormContext value={form}>
      <ModelSummary>
        {!form.readOnly && <ShapeButton onFitted={(fitted) => draft.stage(fitted, 'grid')} />}
      </ModelSummary>
      {!draft.newRun && <ReportSection />}
      <label className="flex items-center justify-between gap-3 border-b px-4 py-2 text-xs text-muted">
        Show advanced values
        <Switch checked={showAdvanced} onChange={setShowAdvanced} />
      </label>
      <SpecForm />
      <Alerts />
      {draft.newRun && <NewRunBar {...draft.newRun} onDiscard={draft.unstage} />}
    </FormContext>
  );
}
