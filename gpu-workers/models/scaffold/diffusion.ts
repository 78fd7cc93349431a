import { wgsl, type Bindings } from '../../webgpu/kernel.ts';
import type { Uniforms } from '../../webgpu/uniforms.ts';
import type { PitchedGrid } from './pitched-grid.ts';

export const CHEQUERBOARD = wgsl(import.meta.url, 'chequerboard.wgsl');
export const LEAST_INTERFACE = 1e-6;
/** One for each colour. */
const LEAST_SWEEPS = 2;
const DIFFUSE = wgsl(import.meta.url, 'diffuse.wgsl');

/**
 * Solves the implicit diffusion step by the cyclic Chebyshev method (Golub and Varga, 1961), in
 * which a sweep over one colour gains as much as a sweep over all cells does in the plain method.
 */
export class Diffusion {
  /** Red and black. The solution stays, as the first guess of the next solve. */
  readonly solution: GPUBuffer[];
  readonly pulled: GPUBuffer[];
  private readonly stacks: number;
  private sweeps: (() => void)[] = [];
  private weights: number[] = [];
  /** The spectral radius of Jacobi's iteration. */
  private radius = NaN;

  constructor(
    private readonly padded: PitchedGrid,
    private readonly scheme: Uniforms,
    private readonly totals: GPUBuffer,
  ) {
    const [, ny, nz] = padded.grid.cells;
    this.stacks = Math.ceil(nz / 4);
    const values = 4 * (padded.pitch / 8 + 1) * (ny + 1) * (4 * this.stacks + 2);
    this.solution = ['red', 'black'].map((label) => padded.gpu.buffer(values, label));
    this.pulled = ['pulled red', 'pulled black'].map((label) => padded.gpu.buffer(values, label));
  }

  setStep(dt: number): void {
    this.radius = (6 * dt) / (1 + 6 * dt);
    this.sweeps = [];
    this.weights = [];
    // Binding compiles, which belongs to the set-up and not to the first step.
    while (this.sweeps.length < LEAST_SWEEPS) this.addSweep();
  }

  /** Takes as many sweeps as shrink the first guess's error by the factor `reduction`. */
  solve(reduction: number): void {
    const { radius } = this;
    const count = Math.max(
      LEAST_SWEEPS,
      Math.ceil(Math.acosh(1 / reduction) / Math.acosh(1 / radius)),
    );
    while (this.sweeps.length < count) this.addSweep();
    for (const sweep of this.sweeps.slice(0, count)) sweep();
  }

  private addSweep(): void {
    const { padded, scheme, totals, solution, pulled, weights, radius } = this;
    const index = weights.length;
    const share = index === 1 ? 1 / 2 : weights[index - 1] / 4;
    const weight = index === 0 ? 1 : 1 / (1 - share * radius ** 2);
    const colour = index % 2;
    const sweep = padded.gpu
      .uniforms('Sweep', { colour: 'i32', weight: 'f32' })
      .set({ colour, weight });
    const [own, other] = [solution[colour], solution[1 - colour]];
    const bindings: Bindings = {
      scheme,
      sweep,
      totals,
      pulled: pulled[colour],
      own,
      other,
    };
    const constants = { ...padded.constants, LEAST_INTERFACE, IS_FIRST: index === 0 };
    const kernel = padded.gpu.kernel({
      source: [scheme, sweep, CHEQUERBOARD, DIFFUSE],
      constants,
      textureReads: true,
    });
    weights.push(weight);
    this.sweeps.push(kernel.bind(bindings, (padded.pitch / 8) * padded.runs * this.stacks));
  }
}
