import { InputError } from '../../../domain/errors.ts';
import { formatNumber } from '../../../domain/format-number.ts';
import { readFieldFile } from '../../../domain/formats/field-file.ts';
import { formulaAt } from '../../../domain/models/topology/formulas.ts';
import { paintLayout, type Layout } from '../../../domain/models/topology/layout.ts';
import {
  topologyParams,
  type TopologyParams,
  type TopologySpec,
} from '../../../domain/models/topology/schema.ts';
import { seededRandom } from '../../../domain/random.ts';
import {
  AXES,
  cellCentre,
  resolveGrid,
  sampleOnGrid,
  type Grid,
} from '../../../domain/spec/grid.ts';
import { atPath } from '../../../domain/spec/params.ts';
import type { SolverContext } from '../solver.ts';
import { imposeBoundary } from './boundary.ts';
import { Lattice } from './lattice.ts';
import { FLOW_LANES, PRESCRIBED_LANES } from './workspace.ts';

/** The values of `Prescribed.fixed`, and of the field `fixed`. */
const [FREE, FIXED_SOLID, FIXED_FLUID] = [0, 1, 2];

/** An imported design may overshoot 0 and 1 by this much. More means that it has another scale. */
const TRIMMED_OVERSHOOT = 0.25;

export type HostState = Record<'phi' | 'flow' | 'temperature', Float32Array>;

/** A spec laid out on its grid, as host arrays in the layout of the kernels. */
export class Problem {
  readonly params: TopologyParams;
  readonly layout: Layout;
  private readonly grid: Grid;
  private readonly lattice: Lattice;

  private constructor(
    readonly spec: TopologySpec,
    private readonly mask?: Float32Array,
  ) {
    this.params = topologyParams(spec);
    this.grid = resolveGrid(spec.grid);
    this.lattice = new Lattice(this.grid.cells, this.grid.dimensions);
    this.layout = paintLayout(spec, this.params, this.grid, mask);
  }

  /** `earlier` saves decoding an unchanged mask again. */
  static async load(spec: TopologySpec, readFile: SolverContext['readFile'], earlier?: Problem) {
    const { mask } = spec;
    if (!mask) return new Problem(spec);
    if (mask.sha256 === earlier?.spec.mask?.sha256) return new Problem(spec, earlier.mask);
    const bytes = await readFile(mask);
    const read = () => readFieldFile(bytes, mask.name, resolveGrid(spec.grid), [0, 1]);
    return new Problem(spec, atPath('mask', read));
  }

  initialState({ phi, T }: Partial<Record<string, Float32Array>>): HostState {
    const { lattice } = this;
    const stray = phi?.find((value) => Math.abs(value - 0.5) > 0.5 + TRIMMED_OVERSHOOT);
    if (stray !== undefined) {
      const message = `must lie between 0 (solid) and 1 (fluid), but holds ${formatNumber(stray)}`;
      throw new InputError([{ path: 'initialFields.phi', message }]);
    }
    return {
      phi: lattice.pad((phi ?? this.initialDesign()).map((it) => Math.min(Math.max(it, 0), 1))),
      flow: new Float32Array(FLOW_LANES * lattice.siteCount),
      temperature: lattice.pad(T ?? this.sample('initial.T')),
    };
  }

  /** Overwrites all that the spec fixes: regions, temperatures and the boundary. */
  impose(state: HostState): void {
    const { temperature } = this.layout;
    this.lattice.forEachCell((site, cell) => {
      const fixed = this.fixedAt(cell);
      if (fixed !== FREE) state.phi[site] = Number(fixed === FIXED_FLUID);
      if (!Number.isNaN(temperature[cell])) state.temperature[site] = temperature[cell];
    });
    imposeBoundary(this.spec, this.grid, this.lattice, state);
  }

  /** The array of `Prescribed` in physics.wgsl, and whether anything in it releases heat. */
  prescribed(): { values: Float32Array; releasesHeat: boolean } {
    const { source, temperature } = this.layout;
    const background = this.sample('heatSource');
    const values = new Float32Array(PRESCRIBED_LANES * this.lattice.siteCount);
    let releasesHeat = this.params.heatExchange > 0;
    this.lattice.forEachCell((site, cell) => {
      const released = background[cell] + source[cell];
      releasesHeat ||= released !== 0;
      values[PRESCRIBED_LANES * site] = this.fixedAt(cell);
      values[PRESCRIBED_LANES * site + 1] = released;
      values[PRESCRIBED_LANES * site + 2] = Number(!Number.isNaN(temperature[cell]));
    });
    return { values, releasesHeat };
  }

  /** The body force on the inner faces, in the units of the flow kernels. */
  force(): Float32Array {
    const { spec, params, grid, lattice } = this;
    const values = new Float32Array(FLOW_LANES * lattice.siteCount);
    const scale = grid.h ** 2 / params.viscosityFluid;
    AXES.slice(0, grid.dimensions).forEach((name, axis) => {
      if (spec.force[name] === 0) return;
      const component = formulaAt(`force.${name}`, spec, params);
      const at = (it: number, index: number) =>
        cellCentre(grid, it, it === axis ? index - 0.5 : index);
      lattice.forEachCell((site, _, i, j, k) => {
        if ([i, j, k][axis] === 0) return;
        values[FLOW_LANES * site + axis] = scale * component(at(0, i), at(1, j), at(2, k), 0);
      });
    });
    return values;
  }

  private fixedAt(cell: number): number {
    if (this.layout.solid[cell] > 0) return FIXED_SOLID;
    return this.layout.fluid[cell] > 0 ? FIXED_FLUID : FREE;
  }

  private sample(path: Parameters<typeof formulaAt>[0]): Float32Array {
    return sampleOnGrid(this.grid, formulaAt(path, this.spec, this.params));
  }

  private initialDesign(): Float32Array {
    const random = seededRandom(this.spec.seed);
    const noise = this.sample('initial.noise');
    return this.sample('initial.phi').map((mean, cell) => mean + noise[cell] * (random() - 0.5));
  }
}
