import { parseSpec } from '../../../domain/spec/parse.ts';
import { runPreset, runSpec } from '../../../gpu-workers/run/run-spec.ts';
import type { ValidationCase } from '../../check.ts';
import { below, inCase, near } from './rows.ts';
import { curveOf, largestGap, NO_DATA, readColumns, valueAt } from './series.ts';

const CAVITY_CELLS = 64;

async function spinodal() {
  const columns = readColumns('pfhub/1a_memphis.csv');
  if (!columns) return NO_DATA;
  const end = 20;
  const ours = curveOf((await runPreset('spinodal', { stop: { time: end } })).samples, 'energy');
  const [x, y] = columns.map((column) => column.filter((_, row) => columns[0][row] <= end));
  const rows = [
    [0, 0.003],
    [5, 0.003],
    [10, 0.03],
    [end, 0.03],
  ].map(([time, share]) => {
    const expected = valueAt({ x, y }, time);
    return near(`free energy at t = ${time}`, valueAt(ours, time), expected, share * expected);
  });
  const plot = {
    name: 'two-phase-spinodal',
    title: 'PFHub benchmark 1a',
    x: { label: 'time' },
    y: { label: 'free energy' },
    series: [
      { label: 'Phasedeck', ...ours },
      { label: 'MEMPHIS', x, y, style: 'points' as const },
    ],
  };
  return { checks: inCase('PFHub 1a, 200²', rows), plots: [plot] };
}

async function cavity() {
  const columns = readColumns('ghia/ghia_re100_re1000.csv');
  if (!columns) return NO_DATA;
  const n = CAVITY_CELLS;
  const { fields } = await runSpec(
    parseSpec({
      model: 'two-phase',
      grid: { cells: [n, n], min: [0, 0], max: [1, 1] },
      params: { Re: 100, sigma: 0, dt: '0.5*h' },
      walls: { top: { speed: 1 } },
      stop: { time: 20 },
    }),
  );
  const centres = Array.from({ length: n }, (_, cell) => (cell + 0.5) / n);
  const centreline = (values: Float32Array, along: number, across: number, lid: number) => {
    const at = (cell: number, line: number) => values[cell * along + line * across];
    const inner = centres.map((_, cell) => (at(cell, n / 2 - 1) + at(cell, n / 2)) / 2);
    return { x: [0, ...centres, 1], y: [0, ...inner, lid] };
  };
  const profiles = [
    {
      name: 'u on x = ½',
      ours: centreline(fields.u, n, 1, 1),
      table: { x: columns[0], y: columns[1] },
    },
    {
      name: 'v on y = ½',
      ours: centreline(fields.v, 1, n, 0),
      table: { x: columns[3], y: columns[4] },
    },
  ];
  const rows = profiles.map(({ name, ours, table }) =>
    below(`largest gap in ${name}`, largestGap(ours, table), 0.01),
  );
  const plot = {
    name: 'two-phase-cavity',
    title: 'Lid-driven cavity at Re = 100',
    x: { label: 'position on the centreline' },
    y: { label: 'velocity' },
    series: profiles.flatMap(({ name, ours, table }) => [
      { label: name, ...ours },
      { label: `${name}, Ghia et al. 1982`, ...table, style: 'points' as const },
    ]),
  };
  return { checks: inCase(`Lid-driven cavity against Ghia, ${n}²`, rows), plots: [plot] };
}

export default [
  { name: 'two-phase/spinodal', run: spinodal },
  { name: 'two-phase/cavity', run: cavity },
] satisfies ValidationCase[];
