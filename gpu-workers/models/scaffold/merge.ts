import { setImmediate as nextTurn } from 'node:timers/promises';
import { compileFormula, type Constants } from '../../../domain/formula/compile.ts';
import { latticeOf, type Lattice } from '../../../domain/models/scaffold/lattice.ts';
import { primitiveDistance, throughWalls } from '../../../domain/models/scaffold/primitives.ts';
import {
  scaffoldConstants,
  scaffoldParams,
  type Extent,
  type ScaffoldSpec,
} from '../../../domain/models/scaffold/schema.ts';
import { cellCentre, resolveGrid } from '../../../domain/spec/grid.ts';
import { shapeDistance } from '../../../domain/spec/shapes.ts';
import { ramp } from './ramp.ts';

/** Which region each voxel belongs to, and what that region asks of it. */
export interface Zones {
  owners: Uint8Array;
  /** 1 at least half a cell from every seam. */
  isCore: Uint8Array;
  targets: Float32Array;
}

/** The porosity to build a region's lattice with, so that it relaxes to `target`. */
export type PorosityRequest = (region: number, target: number) => number;

type Distance = (x: number, y: number, z: number, cell: number) => number;

const FAR = 1e30;

/** Blends the regions' lattices into the target ψ. */
export class Merger {
  private readonly grid;
  private readonly centres: Float64Array[];
  private readonly regions;
  private readonly blendWidth: number;
  private readonly epsilon: number;

  /** `depth` is the signed distance into the outer shape, for distance bands. */
  constructor(spec: ScaffoldSpec, depth?: Float32Array) {
    const { blend, epsilon } = scaffoldParams(spec);
    const constants = scaffoldConstants(spec);
    const grid = (this.grid = resolveGrid(spec.grid));
    this.centres = grid.cells.map((count, axis) =>
      new Float64Array(count).map((_, at) => cellCentre(grid, axis, at)),
    );
    this.blendWidth = blend * Math.min(...spec.regions.map((region) => region.cellSize));
    this.epsilon = epsilon;
    const lattices = new Map<string, Lattice>();
    this.regions = spec.regions.map((region) => {
      const { surface, form, formula, cellSize } = region;
      const key = [surface, form, formula].join();
      if (!lattices.has(key)) lattices.set(key, latticeOf(region, constants));
      const { valuesAt, levelFor, cellsPerValue } = lattices.get(key)!;
      return {
        cellSize,
        distance: extentDistance(region.extent, spec, constants, depth),
        porosity: compileFormula(region.porosity, constants),
        value: valuesAt(
          this.centres.map((axis) => axis.map((it) => (2 * Math.PI * it) / cellSize)),
        ),
        voxelsPerValue: (cellsPerValue * cellSize) / grid.h,
        levelFor,
        last: { target: NaN, level: NaN },
      };
    });
  }

  async merge(
    request: PorosityRequest = (_region, target) => target,
  ): Promise<Zones & { psi: Float32Array }> {
    const { cellCount, cells } = this.grid;
    const result = {
      psi: new Float32Array(cellCount),
      owners: new Uint8Array(cellCount),
      isCore: new Uint8Array(cellCount),
      targets: new Float32Array(cellCount),
    };
    for (const region of this.regions) region.last.target = NaN;
    for (let k = 0; k < cells[2]; k++) {
      for (let j = 0; j < cells[1]; j++) this.mergeRow(j, k, request, result);
      await nextTurn();
    }
    return result;
  }

  private mergeRow(
    j: number,
    k: number,
    request: PorosityRequest,
    result: Zones & { psi: Float32Array },
  ): void {
    const { regions, blendWidth } = this;
    const [xs, ys, zs] = this.centres;
    const [y, z] = [ys[j], zs[k]];
    const depths = new Float64Array(regions.length);
    for (let i = 0, cell = (k * ys.length + j) * xs.length; i < xs.length; i++, cell++) {
      const owner = this.findDepths(xs[i], y, z, cell, depths);
      // In a gap between regions, the nearest count as if they met there.
      const gap = Math.max(-depths[owner], 0);
      let distance = 0;
      let total = 0;
      for (let index = 0; index < regions.length; index++) {
        const weight = blendWidth
          ? Math.min(0.5 + (depths[index] + gap) / (2 * blendWidth), 1)
          : Number(index === owner);
        if (weight <= 0) continue;
        const region = regions[index];
        const { last } = region;
        const target = Math.min(Math.max(region.porosity(xs[i], y, z, 0), 0), 1) || 0;
        if (target !== last.target) {
          last.target = target;
          last.level = region.levelFor(request(index, target));
        }
        if (index === owner) result.targets[cell] = target;
        distance += weight * (region.value(i, j, k) - last.level) * region.voxelsPerValue;
        total += weight;
      }
      result.psi[cell] = ramp(distance / total, this.epsilon) || 0;
      result.owners[cell] = owner;
      result.isCore[cell] = Number(depths[owner] >= regions[owner].cellSize / 2);
    }
  }

  /** How deep a point lies in each region, outside all later ones. Returns the deepest. */
  private findDepths(x: number, y: number, z: number, cell: number, depths: Float64Array): number {
    let owner = depths.length - 1;
    let covered = -FAR;
    for (let index = owner; index >= 0; index--) {
      const distance = this.regions[index].distance(x, y, z, cell);
      const depth = distance > -FAR ? Math.min(distance, FAR) : -FAR;
      depths[index] = Math.min(depth, -covered);
      covered = Math.max(covered, depth);
      if (depths[index] > depths[owner]) owner = index;
    }
    return owner;
  }
}

function extentDistance(
  extent: Extent,
  { grid }: ScaffoldSpec,
  constants: Constants,
  depth?: Float32Array,
): Distance {
  if (extent.shape === 'everywhere') return () => FAR;
  if (extent.shape !== 'band') return primitiveDistance(throughWalls(extent, grid), constants);
  const fromWalls = shapeDistance({ shape: 'box', min: grid.min, max: grid.max }, constants);
  // A band that starts at the surface goes on outside it, so that the surface is no seam.
  const [from, to] = [extent.from || -FAR, extent.to ?? FAR];
  return (x, y, z, cell) => {
    const inside = depth ? depth[cell] : fromWalls(x, y, z, 0);
    return Math.min(inside - from, to - inside);
  };
}
