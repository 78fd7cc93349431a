import type { Control } from '../../domain/api/runs.ts';
import type { Preset } from '../../domain/models/definition.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { api } from '../api.ts';
import { adoptRunState, runState } from '../live/runs.ts';
import { showRun, useScope } from '../session/scope.ts';
import { toast } from '../ui/toast.tsx';
import { useRefresh } from '../ui/use-action.ts';

/** Requests about the run on show. Those that make a new run also switch to it. */
export function useRunActions() {
  const { session, runId } = useScope();
  const refresh = useRefresh('session');

  async function show({ id }: { id: string }): Promise<void> {
    await refresh();
    showRun(id);
    toast(`You are now in ${runState(id)?.name ?? 'the new run'}, which is paused.`);
  }

  return {
    control: (control: Control) => api.controlRun({ runId, ...control }).then(adoptRunState),
    fork: (step: number, name?: string) => api.forkRun({ runId, step, name }).then(show),
    addPreset: ({ name, title }: Preset) =>
      api.createRun({ sessionId: session.id, preset: name, name: title }).then(show),
    startFrom(spec: Spec) {
      const preset = runState(runId)?.preset ?? undefined;
      return api.createRun({ sessionId: session.id, spec: { ...spec }, preset }).then(show);
    },
  };
}
