import type { ScaffoldParams } from '../../../domain/models/scaffold/schema.ts';
import { stagedReduction } from '../../numerics/reduce.ts';
import { wgsl, type Dispatch } from '../../webgpu/kernel.ts';
import type { SolverState } from '../solver.ts';
import { CHEQUERBOARD, Diffusion, LEAST_INTERFACE } from './diffusion.ts';
import type { PitchedGrid } from './pitched-grid.ts';

export type Scheme = Pick<ScaffoldParams, 'dt' | 'epsilon' | 'beta'>;

const REACT = wgsl(import.meta.url, 'react.wgsl');
const SCHEME = { dt: 'f32', dtOverEpsilon2: 'f32', pull: 'f32', wellDecay: 'f32' } as const;
const TOTAL_SOLVE_ERROR = 1e-4;
const LEAST_REDUCTION = 0.1;

/** The share of the way to ψ that the fidelity term covers in one step. */
const pullOf = ({ beta, dt }: Scheme) => -Math.expm1(-beta * dt);

/**
 * The factor by which the implicit solve must shrink the error of its first guess. The errors of
 * successive steps add up until the pull wipes them out, so a weak pull allows less in each.
 */
function neededReduction(scheme: Scheme, guessError: number): number {
  const allowed = TOTAL_SOLVE_ERROR * Math.min(Math.max(pullOf(scheme), 0.01), 0.2);
  return Math.min(allowed / guessError, LEAST_REDUCTION);
}

/** Relaxes φ towards ψ by operator splitting: pull, implicit diffusion, double well. */
export class Relaxation {
  readonly phi: GPUBuffer;
  readonly psi: GPUBuffer;
  /** The multiplier that the last step used, and ‖Δφ‖ / ‖φ‖ across it. */
  lastStep = { lambda: 0, change: 1 };
  private nextLambda = 0;
  /** The first guess is the last step's solution, so it is off by about that step's largest change. */
  private guessError = 1;
  private readonly uniforms;
  private readonly diffusion: Diffusion;
  private readonly totals: GPUBuffer;
  private readonly reactions: Record<'pullOnly' | 'endStep', Dispatch>;
  private readonly reductions: (() => void)[];

  constructor(
    private readonly padded: PitchedGrid,
    private scheme: Scheme,
  ) {
    const { gpu, grid, pitch, runs, constants } = padded;
    this.uniforms = gpu.uniforms('Scheme', SCHEME);
    this.phi = padded.buffer('phi');
    this.psi = padded.buffer('psi');
    this.totals = gpu.buffer(8);
    this.diffusion = new Diffusion(padded, this.uniforms, this.totals);

    const count = (pitch / 8) * runs * grid.cells[2];
    const [partials, peaks] = [gpu.buffer(4 * count), gpu.buffer(4 * count)];
    const [red, black] = this.diffusion.solution;
    const [pulledRed, pulledBlack] = this.diffusion.pulled;
    const buffers = {
      red,
      black,
      phi: this.phi,
      psi: this.psi,
      pulledRed,
      pulledBlack,
      partials,
      peaks,
    };
    const reaction = (endsStep: number) => {
      const stage = gpu.uniforms('Stage', { endsStep: 'i32' }).set({ endsStep });
      const kernel = gpu.kernel({
        source: [this.uniforms, stage, CHEQUERBOARD, REACT],
        constants,
        textureReads: true,
      });
      return kernel.bind({ scheme: this.uniforms, stage, ...buffers }, count);
    };
    this.reactions = { pullOnly: reaction(0), endStep: reaction(1) };
    this.reductions = [
      stagedReduction(gpu, { partials, count, result: this.totals }),
      stagedReduction(gpu, {
        partials: peaks,
        count,
        result: this.totals,
        slot: 1,
        lanes: ['max', 'max', 'max', 'max'],
      }),
    ];
    this.uploadScheme();
  }

  async step(): Promise<void> {
    const lambda = this.nextLambda;
    this.diffusion.solve(neededReduction(this.scheme, this.guessError));
    const { change, largestChange } = await this.react('endStep');
    this.lastStep = { lambda, change };
    this.guessError = largestChange < 1 ? largestChange : 1;
  }

  async setScheme(scheme: Scheme): Promise<void> {
    if ((['dt', 'epsilon', 'beta'] as const).every((key) => scheme[key] === this.scheme[key]))
      return;
    this.scheme = scheme;
    this.uploadScheme();
    this.guessError = 1;
    await this.react('pullOnly');
  }

  /** Before the first step, the relative change counts as 1. */
  async restart(psi: Float32Array, phi = psi): Promise<void> {
    await this.load(psi, phi);
    this.padded.gpu.clear(this.firstGuess);
    this.guessError = 1;
    this.lastStep = { lambda: this.nextLambda, change: 1 };
  }

  async save(): Promise<SolverState> {
    const { padded } = this;
    const arrays = {
      phi: await padded.read(this.phi),
      psi: await padded.read(this.psi),
      firstGuess: await padded.gpu.read(this.firstGuess),
    };
    return { numbers: { ...this.lastStep, guessError: this.guessError }, arrays };
  }

  async restore({ numbers: { lambda, change, guessError }, arrays }: SolverState): Promise<void> {
    await this.load(arrays.psi as Float32Array, arrays.phi as Float32Array);
    this.padded.gpu.write(this.firstGuess, arrays.firstGuess);
    this.lastStep = { lambda, change };
    this.guessError = guessError;
  }

  /** The first sweep overwrites red, so only black matters. */
  private get firstGuess(): GPUBuffer {
    return this.diffusion.solution[1];
  }

  private uploadScheme(): void {
    const { dt, epsilon } = this.scheme;
    this.diffusion.setStep(dt);
    this.uniforms.set({
      dt,
      dtOverEpsilon2: dt / epsilon ** 2,
      pull: pullOf(this.scheme),
      wellDecay: Math.exp(-dt / (2 * epsilon ** 2)),
    });
  }

  private async load(psi: Float32Array, phi: Float32Array): Promise<void> {
    this.padded.write(this.psi, psi);
    this.padded.write(this.phi, phi);
    await this.react('pullOnly');
  }

  private async react(stage: keyof Relaxation['reactions']) {
    this.reactions[stage]();
    for (const reduce of this.reductions) reduce();
    const [interfaceSum, forceSum, changeSum, normSum, ...peaks] = await this.padded.gpu.read(
      this.totals,
    );
    const lambda = (-Math.SQRT2 * forceSum) / (this.scheme.epsilon * interfaceSum);
    this.nextLambda = interfaceSum < LEAST_INTERFACE ? 0 : lambda;
    const change = normSum === 0 ? Math.sign(changeSum) : Math.sqrt(changeSum / normSum);
    return { change, largestChange: Math.max(...peaks) };
  }
}
