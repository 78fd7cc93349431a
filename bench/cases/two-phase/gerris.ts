import { execFile, spawnSync } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { formatNumber } from '../../../domain/format-number.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';
import type { Benchmark } from '../../benchmark.ts';

/** Hysing et al. 2009, case 1. */
const PEAK_VELOCITY = 0.2417;
const TOLERANCE = 0.005;
const STEPS_PER_SAMPLE = 4;

/** One run to t = 3. Its time leaves out start-up, where both sides compile code. */
interface Rise {
  cells: number;
  peak: number;
  seconds: number;
}

async function riseInPhasedeck(cells: number): Promise<Rise> {
  const spec = presetSpec('rising-bubble', { 'grid.cells': [cells, 2 * cells] });
  const simulation = await Simulation.create(spec);
  try {
    await simulation.advance(1);
    let peak = (await simulation.sample()).values.riseVelocity;
    const start = performance.now();
    while (await simulation.advance(STEPS_PER_SAMPLE, { untilTime: spec.stop.time })) {
      peak = Math.max(peak, (await simulation.sample()).values.riseVelocity);
    }
    return { cells, peak, seconds: (performance.now() - start) / 1000 };
  } finally {
    simulation.dispose();
  }
}

async function riseInGerris(cells: number): Promise<Rise> {
  const cwd = await mkdtemp(join(tmpdir(), 'phasedeck-gerris-'));
  const numbers = async (file: string, label: string) =>
    [
      ...(await readFile(join(cwd, file), 'utf8')).matchAll(new RegExp(`${label}: +(\\S+)`, 'g')),
    ].map(([, value]) => Number(value));
  try {
    const template = await readFile(
      new URL('../../baselines/rising_bubble.gfs', import.meta.url),
      'utf8',
    );
    await writeFile(
      join(cwd, 'bubble.gfs'),
      template.replaceAll('LEVEL', String(Math.log2(cells))),
    );
    await promisify(execFile)('gerris2D', ['bubble.gfs'], { cwd });
    const [momenta, areas] = [
      await numbers('momentum.txt', 'sum'),
      await numbers('area.txt', 'sum'),
    ];
    const clock = await numbers('time.txt', 'real');
    const peak = Math.max(...momenta.map((momentum, step) => momentum / areas[step]));
    return { cells, peak, seconds: clock.at(-1)! - clock[1] };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}

async function coarsestAccurate(
  name: string,
  rise: (cells: number) => Promise<Rise>,
  sizes: number[],
) {
  for (const cells of sizes) {
    const result = await rise(cells);
    if (Math.abs(result.peak / PEAK_VELOCITY - 1) <= TOLERANCE) return result;
  }
  throw new Error(
    `${name} misses the peak velocity on every grid up to ${sizes.at(-1)} cells across`,
  );
}

async function run() {
  // Gerris compiles the formulas of a set-up against its own headers.
  if (
    spawnSync('gerris2D', ['--version']).error ||
    spawnSync('pkg-config', ['gerris2D']).status !== 0
  ) {
    return { skipped: 'Gerris and its headers are not installed (Debian: gerris and libgfs-dev)' };
  }
  const ours = await coarsestAccurate('Phasedeck', riseInPhasedeck, [64, 80, 96, 128]);
  const theirs = await coarsestAccurate('Gerris', riseInGerris, [32, 64, 128]);
  const describe = ({ cells, peak }: Rise) => `${formatNumber(peak)} on ${cells}×${2 * cells}`;
  return [
    {
      work: 'Hysing case 1 to t = 3, peak rise velocity within 0.5%',
      against: 'Gerris',
      ours: ours.seconds,
      theirs: theirs.seconds,
      unit: 's',
      ratio: theirs.seconds / ours.seconds,
      must: { atLeast: 10 },
      note:
        `one run each after the first step, on the coarsest grid that is accurate: ${describe(ours)}, ` +
        `and for Gerris ${describe(theirs)}, against ${PEAK_VELOCITY}`,
    },
  ];
}

export default [{ name: 'two-phase/gerris', run }] satisfies Benchmark[];
