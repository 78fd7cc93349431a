import type { Physics } from '../../../domain/models/two-phase/physics.ts';
import type { Wall } from '../../../domain/models/two-phase/walls.ts';
import { coefficientsOf } from './coefficients.ts';
import type { Fields } from './fields.ts';
import { Flow } from './flow/flow.ts';
import { bindAdvection } from './interface/advection.ts';
import {
  AllenCahnRelaxation,
  CahnHilliardRelaxation,
  type Relaxation,
} from './interface/relaxation.ts';

/** One time step of the coupled equations. Its parts compile when they are first needed. */
export class Stepper {
  private readonly relaxations = new Map<string, Relaxation>();
  private relaxation!: Relaxation;
  private moving?: { advect: () => void; flow: Flow };
  private flows = false;

  constructor(
    private readonly fields: Fields,
    private readonly walls: Wall[][],
  ) {}

  /** All in the device's units. See `coefficientsOf` and `Flow.configure`. */
  configure(physics: Physics, previousDt: number, isFresh: boolean): void {
    this.fields.coefficients.set(coefficientsOf(physics, previousDt));
    this.relaxation = this.relaxationFor(physics);
    this.relaxation.configure(physics);
    this.flows = physics.flow;
    if (this.flows) this.motion.flow.configure(physics, isFresh);
  }

  async step(): Promise<void> {
    if (this.flows) this.motion.advect();
    this.relaxation.step();
    if (this.flows) await this.motion.flow.step();
  }

  /** Makes a velocity that the host has written free of divergence. */
  projectVelocity(): void {
    this.motion.flow.projection.projectVelocity();
  }

  private get motion() {
    const { fields, walls } = this;
    return (this.moving ??= { advect: bindAdvection(fields), flow: new Flow(fields, walls) });
  }

  private relaxationFor({ interface: model, mobility }: Physics): Relaxation {
    const kind = model === 'allen-cahn' ? model : mobility;
    const relaxation =
      this.relaxations.get(kind) ??
      (kind === 'allen-cahn'
        ? new AllenCahnRelaxation(this.fields)
        : new CahnHilliardRelaxation(this.fields, kind));
    this.relaxations.set(kind, relaxation);
    return relaxation;
  }
}
