import type { TopologyParams } from '../../../../domain/models/topology/schema.ts';
import { readTotals } from '../../../numerics/reduce.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import { implicitness } from '../physics.ts';
import type { Workspace } from '../workspace.ts';

const [PRODUCTS, GRADIENT, BOUNDED_UPDATE] = [
  '../flow/products.wgsl',
  'gradient.wgsl',
  'bounded-update.wgsl',
].map((file) => wgsl(import.meta.url, file));

const DESIGN_SWEEPS = 4;
const MAX_SWEEPS = 2000;
const CONVERGED_SWEEP_ERROR = 1e-6;
const MAX_NEWTON_STEPS = 80;
/** Only the last sweep's volume stands, so the others need a rougher multiplier. */
const MULTIPLIER_TOLERANCE = { early: 1e-3, last: 2e-6 };

/** The scalars that one design step hands to the next. */
interface DesignHistory {
  /** The volume multiplier λ. */
  multiplier: number;
  /** 1 once a step has been taken since the start or the last edit, and 0 before. */
  hasHistory: number;
  /** The step moves φ as one this many times shorter would. */
  damping: number;
}

/** One gradient-flow step of φ, with its bounds and the volume penalty inside the implicit solve. */
export class DesignStep {
  private readonly stepping;
  private readonly partials: GPUBuffer;
  private readonly prepare: () => void;
  private readonly gatherNeighbours: () => void;
  private readonly tryFirstSweep: () => void;
  private readonly tryLaterSweep: () => void;
  private readonly commit: () => void;

  constructor(private readonly workspace: Workspace) {
    const { gpu, grid, uniforms, prescribed, heatSensitivity } = workspace;
    const stepping = gpu.uniforms('Stepping', {
      multiplier: 'f32',
      driveExtrapolation: 'f32',
      damping: 'f32',
    });
    const [phi, increment] = [workspace.state('phi'), workspace.state('increment')];
    const [descent, mobility, pull] = ['descent', 'mobility', 'pull'].map((it) =>
      workspace.array(it),
    );
    const stencil = (entry: string, bindings: object) =>
      workspace
        .kernel([stepping, PRODUCTS, GRADIENT], entry)
        .bind({ ...uniforms, increment, descent, ...bindings }, grid.cells);
    const [flow, earlierDrive] = [workspace.state('flow'), workspace.state('earlierDrive')];
    this.stepping = stepping;
    this.prepare = stencil('prepareStep', {
      stepping,
      phi,
      flow,
      prescribed,
      heatSensitivity,
      earlierDrive,
      mobility,
    });
    this.gatherNeighbours = stencil('gatherNeighbours', { pull });

    const vectors = workspace.finest.lattice.siteCount / 4;
    const constants = { RUN: gpu.shape.valuesPerInvocation / 4 };
    const runs = Math.ceil(vectors / constants.RUN);
    const partials = (this.partials = workspace.buffer('design partials', 4 * runs));
    const pointwise = (entry: string) =>
      gpu.kernel({ source: [stepping, BOUNDED_UPDATE], entry, constants });
    const trial = { stepping, mobility, phi, increment, partials };
    this.tryFirstSweep = pointwise('tryMultiplier').bind({ ...trial, pull: descent }, runs);
    this.tryLaterSweep = pointwise('tryMultiplier').bind({ ...trial, pull }, runs);
    this.commit = pointwise('commit').bind({ phi, increment }, vectors);
  }

  /** Returns the volume multiplier λ, which is the best guess for the next step. */
  async take(params: TopologyParams, history: DesignHistory): Promise<number> {
    const { hasHistory, damping } = history;
    this.stepping.set({ damping, driveExtrapolation: params.secondOrder && hasHistory ? 0.5 : 0 });
    this.prepare();
    const sweeps = params.secondOrder ? this.sweepsToConverge(params) : DESIGN_SWEEPS;
    // Crank–Nicolson mirrors a volume error about the target, which would empty and flood the domain
    // on alternate steps. So the first step after a start or an edit removes it by backward Euler.
    const theta = hasHistory || params.secondOrder ? implicitness(params) : 1;
    let { multiplier } = history;
    for (let sweep = 1; sweep <= sweeps; sweep++) {
      if (sweep > 1) this.gatherNeighbours();
      const trial = sweep > 1 ? this.tryLaterSweep : this.tryFirstSweep;
      const isRough = sweep < sweeps && !params.secondOrder;
      const tolerance = MULTIPLIER_TOLERANCE[isRough ? 'early' : 'last'];
      multiplier = await this.findMultiplier({ ...params, theta }, trial, multiplier, tolerance);
    }
    this.commit();
    return multiplier;
  }

  private sweepsToConverge(params: TopologyParams): number {
    const { dimensions, h } = this.workspace.grid;
    const coupling =
      (implicitness(params) * 2 * dimensions * params.gamma * params.epsilon) / h ** 2;
    const contraction = coupling / (coupling + 1 / params.dt);
    const needed = Math.ceil(Math.log(CONVERGED_SWEEP_ERROR) / Math.log(contraction));
    return Math.min(Math.max(needed, DESIGN_SWEEPS), MAX_SWEEPS);
  }

  /** Solves λ = β(V + θ∫d(λ) − V₀) by bracketed Newton, and leaves that d in `increment`. */
  private async findMultiplier(
    { beta, volumeFraction, theta }: Record<'beta' | 'volumeFraction' | 'theta', number>,
    trial: () => void,
    guess: number,
    tolerance: number,
  ): Promise<number> {
    const { gpu, grid } = this.workspace;
    let [low, high, multiplier] = [-Infinity, Infinity, guess];
    for (let step = 1; ; step++) {
      this.stepping.set({ multiplier });
      trial();
      const { phases, changes, response } = await readTotals(gpu, this.partials, {
        phases: 'sum',
        changes: 'sum',
        response: 'sum',
        padding: 'sum',
      });
      const excess = (phases + theta * changes) * grid.cellVolume - volumeFraction * grid.volume;
      const mismatch = multiplier - beta * excess;
      if (mismatch > 0) high = multiplier;
      else low = multiplier;
      const newton = multiplier - mismatch / (1 + beta * theta * response * grid.cellVolume);
      const isSettled = !(Math.abs(newton - multiplier) > tolerance * Math.abs(multiplier));
      const next = Math.fround(newton > low && newton < high ? newton : (low + high) / 2);
      if (isSettled || next === low || next === high || step === MAX_NEWTON_STEPS)
        return multiplier;
      multiplier = next;
    }
  }
}
