import { formatNumber } from '../../../domain/format-number.ts';
import type { Params } from '../../../domain/models/spectral-elements/schema.ts';
import type { Gpu } from '../../webgpu/gpu.ts';
import { SolverFailure } from '../solver.ts';
import { CAHN_HILLIARD } from './equations/cahn-hilliard.ts';
import { NAVIER_STOKES } from './equations/navier-stokes.ts';
import { NormalEquations, type Strip } from './linear/normal-equations.ts';
import type { Pacer } from './pacer.ts';
import { addScaled, dot, partsOf } from './space/contraction.ts';
import type { Mesh } from './space/mesh.ts';
import { StripSpace } from './space/strip-space.ts';

/** A root-mean-square residual this small is rounding: the elements hold the solution exactly. */
const NEGLIGIBLE_RESIDUAL = 1e-10;
/** The Cahn–Hilliard solve's rough share of a pass, for the progress bar. */
const PHASE_SHARE = 0.2;

/** The parameters that a `StripSolver` is built for. It reads all others from each strip. */
export const STRUCTURE = ['timeOrder', 'quadrature', 'precision', 'preconditioner'] as const;

export type StripEffort = Record<
  'residual' | 'passes' | 'phaseIterations' | 'flowIterations',
  number
>;

type Progress = (fraction: number, activity: string) => void;

/** Minimises a strip's residual by turns: one Newton correction of (C, ω), then one of (u, v, p). */
export class StripSolver {
  readonly space: StripSpace;
  readonly phase: NormalEquations;
  readonly flow: NormalEquations;

  constructor(mesh: Mesh, params: Pick<Params, (typeof STRUCTURE)[number]>, gpu: Gpu) {
    this.space = new StripSpace(mesh, params.timeOrder, params.quadrature);
    this.phase = new NormalEquations(this.space, CAHN_HILLIARD, params, gpu);
    this.flow = new NormalEquations(this.space, NAVIER_STOKES, params, gpu);
  }

  /** Corrects the strip's fields in place, or throws a `SolverFailure`. */
  async solve(
    strip: Strip,
    fewestPasses: number,
    pacer: Pacer,
    progress: Progress,
  ): Promise<StripEffort> {
    const { maxPasses, passTolerance } = strip.params;
    const effort = { residual: 0, passes: 0, phaseIterations: 0, flowIterations: 0 };
    let change = Infinity;
    while (effort.passes < maxPasses && (effort.passes < fewestPasses || change > passTolerance)) {
      const pass = effort.passes++;
      const report = (title: string, from: number, share: number) => (done: number) =>
        progress(
          fractionDone(pass + from + share * done, fewestPasses),
          `Pass ${pass + 1}: ${title}`,
        );
      const phase = await this.correct(
        this.phase,
        strip,
        pacer,
        report(CAHN_HILLIARD.title, 0, PHASE_SHARE),
      );
      const flow = await this.correct(
        this.flow,
        strip,
        pacer,
        report(NAVIER_STOKES.title, PHASE_SHARE, 1 - PHASE_SHARE),
      );
      effort.phaseIterations += phase.iterations;
      effort.flowIterations += flow.iterations;
      change = Math.max(phase.change, flow.change);
    }
    effort.residual = await this.residual(strip, pacer);
    if (change <= passTolerance) return effort;
    throw failure(
      strip,
      effort.residual,
      `pass ${maxPasses} still changed it by a fraction ${formatNumber(change, 2)}, above ${passTolerance}. Lower params.dt, or raise params.maxPasses`,
    );
  }

  dispose(): void {
    this.phase.solver.dispose();
    this.flow.solver.dispose();
  }

  /** `change` is the norm of L δ over that of the residual before it. */
  private async correct(
    equations: NormalEquations,
    strip: Strip,
    pacer: Pacer,
    report: (done: number) => void,
  ): Promise<{ iterations: number; change: number }> {
    const { solveTolerance: tolerance, maxIterations } = strip.params;
    const { system, solver, load } = equations;
    let done = 0;
    pacer.onBreak = () => report(done);
    const residual = await equations.linearise(strip, pacer);
    if (residual <= NEGLIGIBLE_RESIDUAL * Math.sqrt(this.space.mesh.area)) {
      return { iterations: 0, change: 0 };
    }
    const { correction, iterations, reduction } = await solver.solve(load, {
      tolerance,
      maxIterations,
      pacer,
      onProgress(reached) {
        done = Math.max(done, Math.min(1, Math.log(reached) / Math.log(tolerance)) || 0);
      },
    });
    if (!(reduction <= tolerance)) {
      const cause = Number.isFinite(reduction)
        ? `cut its own by only ${formatNumber(reduction, 2)}, not ${tolerance}, in ${iterations} iterations. Lower params.dt, or raise params.maxIterations`
        : 'broke down. Lower params.dt';
      throw failure(strip, await this.residual(strip, pacer), `the ${system.title} solve ${cause}`);
    }
    partsOf(correction, system.unknowns.length).forEach((part, unknown) =>
      addScaled(strip.fields[system.unknowns[unknown]], 1, part),
    );
    return { iterations, change: Math.sqrt(Math.abs(dot(correction, load))) / residual };
  }

  /** The L² norm, over the strip, of all five weighted residuals. */
  private async residual(strip: Strip, pacer: Pacer): Promise<number> {
    const phase = await this.phase.residual(strip, pacer);
    const flow = await this.flow.residual(strip, pacer);
    return Math.sqrt(strip.params.dt) * Math.hypot(phase, flow);
  }
}

/** The number of passes is open, so those beyond the fewest share an ever smaller remainder. */
function fractionDone(passes: number, fewest: number): number {
  return passes <= fewest ? (0.8 * passes) / fewest : 1 - 0.2 * 0.7 ** (passes - fewest);
}

function failure({ start }: Strip, residual: number, cause: string): SolverFailure {
  const strip = `The strip from t = ${formatNumber(start)}`;
  return new SolverFailure(
    `${strip} did not converge. Its residual is ${formatNumber(residual)}, and ${cause}.`,
  );
}
