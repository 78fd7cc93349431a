import type { Params } from '../../../../domain/models/spectral-elements/schema.ts';
import type { Gpu } from '../../../webgpu/gpu.ts';
import { DeviceSolver } from '../device/device-solver.ts';
import { ExactJets } from '../equations/manufactured.ts';
import { perField, type Linearisation, type PerField, type System } from '../equations/system.ts';
import type { Pacer } from '../pacer.ts';
import { addScaled, partsOf } from '../space/contraction.ts';
import { ElementTransform, type Jet } from '../space/element-transform.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { ElementOperator, elementsPerBatch } from './element-operator.ts';
import { FastDiagonalisation } from './fast-diagonalisation.ts';
import { HostSolver } from './host-solver.ts';
import { Jacobi } from './jacobi.ts';
import type { LinearSolver } from './linear-solver.ts';
import type { Preconditioner } from './preconditioner.ts';

/** The current guess for one strip. */
export interface Strip {
  start: number;
  params: Params;
  fields: PerField<Float64Array>;
}

/** One system's Newton correction, LᵀL δ = −Lᵀr, with the residual r always in float64. */
export class NormalEquations {
  /** −Lᵀr, as of the last `linearise`. */
  readonly load: Float64Array;
  readonly solver: LinearSolver;
  private readonly preconditioner: Preconditioner;
  private readonly operator: ElementOperator;
  private readonly transforms: PerField<ElementTransform>;
  private readonly jets: PerField<Jet>;
  private readonly exactJets: ExactJets;
  private readonly coefficients: Float64Array;
  private readonly current: Linearisation;
  private readonly exact: Linearisation;
  private readonly rootWeights: Float64Array;

  constructor(
    private readonly space: StripSpace,
    readonly system: System,
    { precision, preconditioner }: Pick<Params, 'precision' | 'preconditioner'>,
    gpu: Gpu,
  ) {
    const { unknowns, terms, reads } = system;
    const perEquation = () => unknowns.map(() => new Float64Array(space.points));
    this.load = new Float64Array(unknowns.length * space.fieldSize);
    this.preconditioner =
      preconditioner === 'jacobi'
        ? new Jacobi(space, system)
        : new FastDiagonalisation(space, system);
    this.solver =
      precision === 'mixed'
        ? new DeviceSolver(gpu, space, system, this.preconditioner)
        : new HostSolver(space, system, this.preconditioner);
    this.operator = new ElementOperator(space, system);
    this.transforms = perField((name) => new ElementTransform(space, reads[name] ?? []));
    this.jets = perField((name) => this.transforms[name].jet);
    this.exactJets = new ExactJets(space);
    this.coefficients = new Float64Array(terms.length * space.points);
    this.current = {
      residuals: this.operator.residuals,
      weights: perEquation(),
      coefficients: partsOf(this.coefficients, terms.length),
    };
    this.exact = { ...this.current, residuals: perEquation() };
    this.rootWeights = space.pointWeights.map(Math.sqrt);
  }

  /** The norm of the weighted residual, per unit time. */
  async residual(strip: Strip, pacer: Pacer): Promise<number> {
    return this.sweep(strip, pacer, () => {});
  }

  /** Sets up the load and the solver about the strip's fields, and returns `residual`. */
  async linearise(strip: Strip, pacer: Pacer): Promise<number> {
    const { system, preconditioner, coefficients, current } = this;
    const loads = partsOf(this.load.fill(0), system.unknowns.length);
    preconditioner.reset();
    const residual = await this.sweep(strip, pacer, (element) => {
      system.terms.forEach(({ equation }, term) => {
        const [values, weights] = [current.coefficients[term], current.weights[equation]];
        for (let i = 0; i < values.length; i++) values[i] *= weights[i];
      });
      this.operator.applyTransposed(element, loads, coefficients, 0);
      this.solver.setElement(element, coefficients);
      preconditioner.addElement(element, current.coefficients);
    });
    await preconditioner.invert(pacer);
    return residual;
  }

  /** Visits each element with −r, weighted, in the operator's residuals. */
  private async sweep(
    strip: Strip,
    pacer: Pacer,
    visit: (element: number) => void,
  ): Promise<number> {
    const { space, rootWeights, current } = this;
    let squares = 0;
    await pacer.each(space.mesh.elementCount, elementsPerBatch(space), (element) => {
      this.evaluate(element, strip);
      current.residuals.forEach((residual, equation) => {
        const weights = current.weights[equation];
        let sum = 0;
        for (let i = 0; i < residual.length; i++) {
          weights[i] *= rootWeights[i];
          residual[i] *= -weights[i];
          sum += residual[i] * residual[i];
        }
        squares += sum;
      });
      visit(element);
    });
    return Math.sqrt(squares);
  }

  private evaluate(element: number, { start, params, fields }: Strip): void {
    const { system, current, exact } = this;
    for (const name of Object.keys(system.reads) as (keyof System['reads'])[]) {
      this.transforms[name].evaluate(element, fields[name]);
    }
    // The exact solution goes first, since its coefficients and weights are overwritten.
    if (params.manufactured) {
      system.linearise(this.exactJets.on(element, start, params), params, exact);
    }
    system.linearise(this.jets, params, current);
    if (params.manufactured) {
      current.residuals.forEach((residual, i) => addScaled(residual, -1, exact.residuals[i]));
    }
  }
}
