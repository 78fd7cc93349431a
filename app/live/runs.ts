import { useEffect, useLayoutEffect } from 'react';
import { create } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import type { Change } from '../../domain/edits.ts';
import type { Description } from '../../domain/models/definition.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import type { Edit, RunState } from '../../domain/runs.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { RunReplica, type RunView } from '../../domain/sync/run-replica.ts';
import { onAnyMessage, send } from './connection.ts';

/** A watched run's spec and log. It is the same object until an edit changes it. */
export interface LiveRun {
  /** With this tab's unacknowledged edits on top. */
  spec: Spec;
  description: Description;
  edits: Edit[];
}

interface Runs {
  /** Of every run in the session, oldest first. A running run's changes several times a second. */
  states: RunState[];
  watched: Record<string, LiveRun | undefined>;
  /** The last time that two people, one of them here, set one value at once. */
  collision?: { runId: string; earlier: Edit; later: Edit };
}

const RESEND_MS = 1000;
const NO_RUNS: Runs = { states: [], watched: {} };

export const useRuns = create<Runs>(() => NO_RUNS);

const replicas = new Map<string, { replica: RunReplica; watchers: number }>();

/** Also of runs that are not in the session's list yet, because it is still on its way. */
const newestHeard = new Map<string, RunState>();

function newest(heard: RunState): RunState {
  const known = newestHeard.get(heard.id);
  if (known && known.revision > heard.revision) return known;
  newestHeard.set(heard.id, heard);
  return heard;
}

export function runState(runId: string): RunState | undefined {
  return useRuns.getState().states.find(({ id }) => id === runId);
}

/** Takes the session's list of runs, which may be older than what the socket has said. */
export function adoptRuns(runs: RunState[]): void {
  useRuns.setState({ states: runs.map(newest) });
}

export function adoptRunState(heard: RunState): void {
  const state = newest(heard);
  useRuns.setState(({ states }) => ({
    states: states.map((known) => (known.id === state.id ? state : known)),
  }));
}

function publish({ state: { id }, spec, edits }: RunView): void {
  const { watched } = useRuns.getState();
  const before = watched[id];
  const kept = before && JSON.stringify(before.spec) === JSON.stringify(spec) ? before : undefined;
  if (kept?.edits === edits) return;
  const run = { spec, description: kept?.description ?? describeSpec(spec), ...kept, edits };
  useRuns.setState({ watched: { ...watched, [id]: run } });
}

/** Keeps the stores up to date until the returned function is called. */
export function trackRuns(): () => void {
  const timer = setInterval(() => replicas.forEach(({ replica }) => replica.tick()), RESEND_MS);
  const stop = onAnyMessage((message) => {
    if (message.type === 'state' || message.type === 'snapshot') adoptRunState(message.state);
    if (message.type === 'frame' || message.type === 'samples') return;
    for (const { replica } of replicas.values()) {
      if (message.type === 'welcome') replica.connected();
      else replica.receive(message);
    }
  });
  return () => {
    clearInterval(timer);
    stop();
    newestHeard.clear();
    useRuns.setState(NO_RUNS, true);
  };
}

function openReplica(runId: string): RunReplica {
  const replica = new RunReplica(runId, {
    send,
    onChange: publish,
    onOverwritten: (earlier, later) => useRuns.setState({ collision: { runId, earlier, later } }),
  });
  replica.connected();
  return replica;
}

/** While a run is watched, its edits and samples arrive. */
function watchRun(runId: string): () => void {
  const entry = replicas.get(runId) ?? { replica: openReplica(runId), watchers: 0 };
  replicas.set(runId, entry);
  entry.watchers++;
  return () => {
    if (--entry.watchers > 0) return;
    replicas.delete(runId);
    entry.replica.close();
    useRuns.setState(({ watched }) => ({ watched: { ...watched, [runId]: undefined } }));
  };
}

/** Shows the change at once. Rejects with an `InputError` if it is refused. */
export async function sendEdit(runId: string, change: Change): Promise<Edit> {
  // The edit must get through even if its author moves on to another run meanwhile.
  const stopWatching = watchRun(runId);
  return replicas.get(runId)!.replica.edit(change).finally(stopWatching);
}

/** Watches a run. Undefined until it has loaded. */
export function useRun(runId: string | undefined): LiveRun | undefined {
  useEffect(() => (runId ? watchRun(runId) : undefined), [runId]);
  return useRuns(({ watched }) => (runId ? watched[runId] : undefined));
}

/** Renders again only when what `select` picks, compared shallowly, has changed. */
export function useRunState<Picked>(
  runId: string | undefined,
  select: (state: RunState) => Picked,
): Picked | undefined {
  return useRuns(
    useShallow(({ states }) => {
      const state = states.find(({ id }) => id === runId);
      return state && select(state);
    }),
  );
}

/** Calls `write` after each render and whenever the run's state changes, which renders nothing. */
export function useRunWriter(runId: string, write: (state: RunState) => void): void {
  useLayoutEffect(() => {
    function update() {
      const state = runState(runId);
      if (state) write(state);
    }
    update();
    return useRuns.subscribe(update);
  });
}

/** The session's runs, oldest first. Stepping does not make it render again. */
export function useRunNames(): { id: string; name: string }[] {
  const ids = useRuns(useShallow(({ states }) => states.map(({ id }) => id)));
  const names = useRuns(useShallow(({ states }) => states.map(({ name }) => name)));
  return ids.map((id, index) => ({ id, name: names[index] }));
}
