import type { ScaffoldParams } from '../../../domain/models/scaffold/schema.ts';
import { stagedReduction } from '../../numerics/reduce.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import type { SolverState } from '../solver.ts';
import type { PaddedGrid } from './padded-grid.ts';

export type Scheme = Pick<ScaffoldParams, 'dt' | 'epsilon' | 'beta'>;

const [CHEQUERBOARD, DIFFUSE, REACT] = ['chequerboard', 'diffuse', 'react'].map((name) =>
  wgsl(import.meta.url, `${name}.wgsl`),
);
const LEAST_INTERFACE = 1e-6;

/**
 * The factor by which the solve shrinks the error of its first guess, by the steps since the
 * problem last changed. The guess is the previous step's solution, so it soon becomes good.
 */
const ERROR_REDUCTIONS = [1e-6, 2e-4, 1e-3, 1e-3, 4e-3];

/** Relaxes φ towards ψ by operator splitting: pull, implicit diffusion, double well. */
export class Relaxation {
  readonly phi: GPUBuffer;
  readonly psi: GPUBuffer;
  private readonly gpu: Gpu;
  private readonly uniforms;
  private readonly black: GPUBuffer;
  /** The sums of `react.wgsl`: the newest, and those before and after the last step. */
  private readonly totals: Record<'current' | 'before' | 'after', GPUBuffer>;
  private readonly react: (endsStep: boolean) => void;
  private readonly createSweep: (index: number) => { run: Dispatch; weigh(weight: number): void };
  private readonly sweeps: ReturnType<Relaxation['createSweep']>[] = [];
  private scheme!: Scheme;
  private settledSteps = 0;

  constructor(private readonly padded: PaddedGrid) {
    const { gpu, grid, pitch, slabs } = padded;
    const [, ny, nz] = grid.cells;
    const [quads, tiles] = [pitch / 8, Math.ceil(ny / 4)];
    const constants = {
      ...padded.constants,
      TILES: tiles,
      PADDED_ROWS: 4 * tiles + 1,
      LEAST_INTERFACE,
    };
    const colourPair = (label: string) =>
      [0, 1].map(() => gpu.buffer(4 * (quads + 1) * constants.PADDED_ROWS * (nz + 2), label));
    const [solution, pulled] = [colourPair('solution'), colourPair('pulled')];
    const scheme = gpu.uniforms('Scheme', {
      dt: 'f32',
      dtOverEpsilon2: 'f32',
      pull: 'f32',
      wellDecay: 'f32',
    });
    this.gpu = gpu;
    this.uniforms = scheme;
    this.phi = padded.buffer('phi');
    this.psi = padded.buffer('psi');
    this.black = solution[1];
    this.totals = { current: gpu.buffer(4), before: gpu.buffer(4), after: gpu.buffer(4) };

    const count = quads * ny * slabs;
    const partials = gpu.buffer(4 * count);
    const reduce = stagedReduction(gpu, { partials, count, result: this.totals.current });
    const [pullOnly, endStep] = [0, 1].map((endsStep) => {
      const stage = gpu.uniforms('Stage', { endsStep: 'i32' }).set({ endsStep });
      const [[red, black], [pulledRed, pulledBlack], { phi, psi }] = [solution, pulled, this];
      return gpu
        .kernel({ source: [scheme, stage, CHEQUERBOARD, REACT], constants })
        .bind({ scheme, stage, red, black, psi, phi, pulledRed, pulledBlack, partials }, count);
    });
    this.react = (endsStep) => {
      (endsStep ? endStep : pullOnly)();
      reduce();
    };

    this.createSweep = (index) => {
      const colour = index % 2;
      const sweep = gpu.uniforms('Sweep', { colour: 'i32', weight: 'f32' });
      const [own, other] = [solution[colour], solution[1 - colour]];
      const bindings = {
        scheme,
        sweep,
        totals: this.totals.current,
        pulled: pulled[colour],
        own,
        other,
      };
      const run = gpu
        .kernel({
          source: [scheme, sweep, CHEQUERBOARD, DIFFUSE],
          constants: { ...constants, IS_FIRST: index === 0 },
        })
        .bind({ ...bindings, otherCells: other }, quads * tiles * slabs);
      return { run, weigh: (weight) => void sweep.set({ colour, weight }) };
    };
  }

  setScheme({ dt, epsilon, beta }: Scheme): void {
    const old = this.scheme as Scheme | undefined;
    if (old?.dt === dt && old.epsilon === epsilon && old.beta === beta) return;
    this.scheme = { dt, epsilon, beta };
    this.uniforms.set({
      dt,
      dtOverEpsilon2: dt / epsilon ** 2,
      pull: -Math.expm1(-beta * dt),
      wellDecay: Math.exp(-dt / (2 * epsilon ** 2)),
    });
    chebyshevWeights(dt, ERROR_REDUCTIONS[0]).forEach((weight, index) =>
      (this.sweeps[index] ??= this.createSweep(index)).weigh(weight),
    );
    this.settledSteps = 0;
    this.react(false);
  }

  restart(psi: Float32Array, phi = psi): void {
    this.load(psi, phi);
    this.gpu.clear(this.black);
    this.gpu.copy(this.totals.current, this.totals.before);
    // Before the first step the relative change counts as 1.
    this.gpu.write(this.totals.after, Float32Array.of(0, 0, 1, 1));
    this.settledSteps = 0;
  }

  step(): void {
    const { gpu, totals } = this;
    const reduction = ERROR_REDUCTIONS[this.settledSteps];
    gpu.copy(totals.current, totals.before);
    chebyshevWeights(this.scheme.dt, reduction).forEach((_, index) => this.sweeps[index].run());
    this.react(true);
    gpu.copy(totals.current, totals.after);
    this.settledSteps = Math.min(this.settledSteps + 1, ERROR_REDUCTIONS.length - 1);
  }

  /** The multiplier that the last step used, and ‖Δφ‖ / ‖φ‖ across it. */
  async lastStep(): Promise<{ lambda: number; change: number }> {
    const [interfaceSum, forceSum] = await this.gpu.read(this.totals.before);
    const [, , changeSum, normSum] = await this.gpu.read(this.totals.after);
    const lambda = (-Math.SQRT2 * forceSum) / (this.scheme.epsilon * interfaceSum);
    return {
      lambda: interfaceSum < LEAST_INTERFACE ? 0 : lambda,
      change: normSum === 0 ? Math.sign(changeSum) : Math.sqrt(changeSum / normSum),
    };
  }

  async save(): Promise<SolverState> {
    const arrays = {
      phi: await this.padded.read(this.phi),
      psi: await this.padded.read(this.psi),
      // The first sweep overwrites red, so black is the whole first guess.
      black: await this.gpu.read(this.black),
      before: await this.gpu.read(this.totals.before),
      after: await this.gpu.read(this.totals.after),
    };
    return { numbers: { settledSteps: this.settledSteps }, arrays };
  }

  restore({ numbers, arrays }: SolverState): void {
    this.load(arrays.psi as Float32Array, arrays.phi as Float32Array);
    this.gpu.write(this.black, arrays.black);
    this.gpu.write(this.totals.before, arrays.before);
    this.gpu.write(this.totals.after, arrays.after);
    this.settledSteps = numbers.settledSteps;
  }

  private load(psi: Float32Array, phi: Float32Array): void {
    this.padded.write(this.psi, psi);
    this.padded.write(this.phi, phi);
    this.react(false);
  }
}

/**
 * The weights of the cyclic Chebyshev method (Golub and Varga, 1961), in which each half sweep
 * gains as much as a whole sweep of the plain method.
 */
function chebyshevWeights(dt: number, errorReduction: number): number[] {
  const radius = (6 * dt) / (1 + 6 * dt);
  const count = Math.ceil(Math.acosh(1 / errorReduction) / Math.acosh(1 / radius));
  const weights = [1, 1 / (1 - radius ** 2 / 2)];
  while (weights.length < count) weights.push(1 / (1 - (radius ** 2 * weights.at(-1)!) / 4));
  return weights;
}
