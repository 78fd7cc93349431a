import { useEffect, useState } from 'react';
import { createStore, type StoreApi } from 'zustand';
import type { Series } from '../../domain/api/results.ts';
import type { ServerMessageOf } from '../../domain/protocol.ts';
import { SeriesBuckets } from '../../domain/series/buckets.ts';
import { stepAtTime } from '../../domain/view/timeline.ts';
import { PLOTTED_BUCKETS, positionsOf } from '../../domain/view/traces.ts';
import { api } from '../api.ts';
import { onMessage } from '../live/connection.ts';

export type TimeWindow = [from: number, to: number];

/** Changes with every sample, so plots subscribe to it and no component selects from it. */
export type SeriesStore = StoreApi<{ whole?: Series; detail?: Series }>;

const RELOAD_DELAY_MS = 1000;

/** Loads the buckets between two steps, adds live samples, and loads again after any gap. */
function followSeries(
  runId: string,
  steps: { from?: number; to?: number },
  publish: (series: Series) => void,
) {
  const { to = Infinity } = steps;
  let buckets: SeriesBuckets | undefined;
  let backlog: ServerMessageOf<'samples'>[] = [];
  let loading = new AbortController();
  let retry: ReturnType<typeof setTimeout> | undefined;

  function reloadSoon() {
    buckets = undefined;
    clearTimeout(retry);
    retry = setTimeout(load, RELOAD_DELAY_MS);
  }

  async function load() {
    loading.abort();
    const { signal } = (loading = new AbortController());
    [buckets, backlog] = [undefined, []];
    const series = await api
      .getSeries({ runId, ...steps, buckets: PLOTTED_BUCKETS }, { signal })
      .catch(() => undefined);
    if (signal.aborted) return;
    if (!series) return reloadSoon();
    buckets = SeriesBuckets.from(series, PLOTTED_BUCKETS);
    publish(buckets.series);
    backlog.splice(0).forEach(append);
  }

  function append(message: ServerMessageOf<'samples'>) {
    const samples = message.samples.filter(({ step }) => step <= to);
    if (message.runId !== runId || samples.length === 0) return;
    if (!buckets) return void backlog.push(message);
    if ((message.afterStep ?? -1) > (buckets.series.lastStep.at(-1) ?? -1)) return reloadSoon();
    for (const sample of samples) buckets.add(sample);
    publish(buckets.series);
  }

  const stops = [
    onMessage('samples', append),
    onMessage('snapshot', ({ state }) => state.id === runId && void load()),
  ];
  void load();
  return () => {
    loading.abort();
    clearTimeout(retry);
    stops.forEach((stop) => stop());
  };
}

/** A run's whole history in bounded buckets, and finer ones for the window that is zoomed into. */
export function useSeries(runId: string | undefined, window: TimeWindow | undefined): SeriesStore {
  const [store] = useState<SeriesStore>(() => createStore(() => ({})));

  useEffect(() => {
    store.setState({}, true);
    return runId ? followSeries(runId, {}, (whole) => store.setState({ whole })) : undefined;
  }, [runId, store]);

  useEffect(() => {
    const { whole } = store.getState();
    store.setState({ detail: undefined });
    if (!runId || !window || !whole) return;
    const positions = positionsOf(whole);
    // One position more on each side carries the line to the plot's edges.
    const [start, end] = window.map((time) => stepAtTime(positions, time));
    const steps = {
      from: positions.findLast(({ step }) => step < start)?.step,
      to: positions.find(({ step }) => step > end)?.step,
    };
    return followSeries(runId, steps, (detail) => store.setState({ detail }));
  }, [runId, window, store]);

  return store;
}
