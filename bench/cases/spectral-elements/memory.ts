import { fork } from 'node:child_process';
import { formatNumber } from '../../../domain/format-number.ts';
import type { Benchmark } from '../../benchmark.ts';
import type { PeakMemory } from '../../peak-memory.ts';

const MEGABYTE = 1e6;
const LIMIT_MEGABYTES = 4000;
/** The drop's acceleration from rest, on any mesh that resolves it. */
const ACCELERATION = 7.2;

interface Peak {
  elements: number;
  megabytes: number;
}

/** A fresh process for each mesh, since a peak cannot be reset. */
function peakOf(columns: number): Promise<Peak> {
  const overrides = JSON.stringify({ 'grid.cells': [columns, 2 * columns] });
  const child = fork(
    new URL('../../peak-memory.ts', import.meta.url),
    ['spectral-falling-drop', overrides],
    {
      execArgv: ['--import', import.meta.resolve('tsx')],
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    },
  );
  return new Promise((resolve, reject) => {
    child.once('message', ({ bytes, time, values }: PeakMemory) => {
      const acceleration = values.fallSpeed / time;
      if (Math.abs(acceleration / ACCELERATION - 1) < 0.05) {
        resolve({ elements: 2 * columns ** 2, megabytes: bytes / MEGABYTE });
      } else reject(new Error(`the drop starts at ${acceleration}, not ${ACCELERATION}`));
      // Dawn can hang at exit.
      child.kill('SIGKILL');
    });
    child.once('close', () => reject(new Error(`the strip on ${columns} columns failed`)));
  });
}

const kilobytesPerElement = (from: Peak, to: Peak) =>
  (1000 * (to.megabytes - from.megabytes)) / (to.elements - from.elements);

const memory: Benchmark = {
  name: 'spectral-elements/memory',
  async run() {
    const [small, middle, large] = [await peakOf(12), await peakOf(32), await peakOf(48)];
    const [ours, theirs] = [kilobytesPerElement(small, large), kilobytesPerElement(small, middle)];
    const peaks = [small, middle, large].map((it) => formatNumber(it.megabytes, 3));
    return [
      {
        work: 'Peak memory per added element, 12×24 to 48×96',
        against: 'the same from 12×24 to 32×64',
        ours,
        theirs,
        unit: 'kB',
        ratio: ours / theirs,
        must: { atMost: 1.25 },
        note: `1 is linear; the processes peak at ${peaks.join(', ')} MB`,
      },
      {
        work: 'Peak memory of one strip on 48×96 elements',
        against: 'the limit',
        ours: large.megabytes,
        theirs: LIMIT_MEGABYTES,
        unit: 'MB',
        ratio: large.megabytes / LIMIT_MEGABYTES,
        must: { atMost: 1 },
      },
    ];
  },
};

export default [memory];
