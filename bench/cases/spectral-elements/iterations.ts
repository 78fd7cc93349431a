import {
  NormalEquations,
  type Strip,
} from '../../../gpu-workers/models/spectral-elements/linear/normal-equations.ts';
import { Pacer } from '../../../gpu-workers/models/spectral-elements/pacer.ts';
import { openGpu } from '../../../gpu-workers/webgpu/adapters.ts';
import type { Gpu } from '../../../gpu-workers/webgpu/gpu.ts';
import type { Benchmark, Measurement } from '../../benchmark.ts';
import { stripProblem } from './strip-problem.ts';

const ERROR_REDUCTION = 1e-4;
const MAX_ITERATIONS = 4000;
const MANUFACTURED = 'spectral-manufactured';
const DROP = 'spectral-falling-drop-preview';
const AS_IN_PAPER = {
  'params.weights': 'unit',
  'params.timeOrder': 4,
  'params.quadrature': 'lobatto',
};

/** `reference`: the scheme's known counts for Cahn–Hilliard and Navier–Stokes. */
const PROBLEMS = [
  { title: 'manufactured, p = 4', preset: MANUFACTURED, before: 0, reference: [3, 105] },
  {
    title: 'manufactured, p = 6',
    preset: MANUFACTURED,
    overrides: { 'params.order': 6 },
    before: 0,
    reference: [4, 205],
  },
  { title: 'drop 8×16, sixth strip', preset: DROP, before: 5, reference: [13, 110] },
  {
    title: 'drop 8×16, unit weights, fourth strip',
    preset: DROP,
    overrides: AS_IN_PAPER,
    before: 3,
    reference: [12, 400],
  },
];

/** The squared energy norm of the correction after each iteration, until `isEnough`. */
async function descend(
  equations: NormalEquations,
  strip: Strip,
  isEnough: (reached: number) => boolean = () => false,
): Promise<number[]> {
  const stop = new AbortController();
  const pacer = new Pacer(stop.signal);
  const reached: number[] = [];
  const onDescent = (amount: number) => {
    reached.push((reached.at(-1) ?? 0) + amount);
    if (isEnough(reached.at(-1)!)) stop.abort();
  };
  await equations.linearise(strip, pacer);
  await equations.solver
    .solve(equations.load, { tolerance: 1e-6, maxIterations: MAX_ITERATIONS, pacer, onDescent })
    .catch((error) => {
      if (error !== stop.signal.reason) throw error;
    });
  return reached;
}

async function measure(gpu: Gpu, problem: (typeof PROBLEMS)[number]): Promise<Measurement[]> {
  const { title, preset, overrides = {}, before, reference } = problem;
  const { solver, space, strip } = await stripProblem(gpu, preset, overrides, before);
  const rows: Measurement[] = [];
  for (const [index, equations] of [solver.phase, solver.flow].entries()) {
    const { system } = equations;
    // A much tighter solve gives the exact correction's norm; what is missing of it is the error's.
    const history = await descend(equations, strip);
    const isEnough = (reached: number) => reached >= history.at(-1)! * (1 - ERROR_REDUCTION ** 2);
    const ours = history.findIndex(isEnough) + 1;
    const options = { precision: 'double', preconditioner: 'jacobi' } as const;
    const diagonal = new NormalEquations(space, system, options, gpu);
    const { length: jacobi } = await descend(diagonal, strip, isEnough);
    const row = { work: `${system.title} solve, ${title}`, ours, unit: 'iterations' };
    const theirs = reference[index];
    rows.push(
      { ...row, against: 'the reference count', theirs, ratio: ours / theirs, must: { atMost: 2 } },
      {
        ...row,
        against: 'the Jacobi preconditioner',
        theirs: jacobi,
        ratio: jacobi / ours,
        must: { atLeast: 5 },
        note:
          jacobi < MAX_ITERATIONS
            ? 'to cut the error’s energy norm by 1e-4'
            : 'Jacobi was stopped before it got there',
      },
    );
  }
  return rows;
}

const iterations: Benchmark = {
  name: 'spectral-elements/iterations',
  async run() {
    const gpu = await openGpu();
    try {
      const rows: Measurement[] = [];
      for (const problem of PROBLEMS) rows.push(...(await measure(gpu, problem)));
      return rows;
    } finally {
      gpu.dispose();
    }
  },
};

export default [iterations];
