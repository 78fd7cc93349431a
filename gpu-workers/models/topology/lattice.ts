import { vec3, type Vec3 } from '../../../domain/spec/grid.ts';

/** The host's side of `lattice.wgsl`: a grid of cells inside one layer of ghost sites. */
export class Lattice {
  /** Rounded up to a multiple of four, so that any array can be read as vectors. */
  readonly siteCount: number;
  /** One invocation per pair of cells along x, for sweeps over one colour. */
  readonly pairs: Vec3;

  constructor(
    readonly cells: Vec3,
    readonly dimensions: number,
  ) {
    const layers = dimensions === 3 ? cells[2] + 2 : 1;
    this.siteCount = 4 * Math.ceil(((cells[0] + 2) * (cells[1] + 2) * layers) / 4);
    this.pairs = [Math.ceil(cells[0] / 2), cells[1], cells[2]];
  }

  /** An odd count rounds up, and the coarse operators treat the overhang as closed. */
  coarser(): Lattice {
    return new Lattice(
      vec3((axis) => Math.ceil(this.cells[axis] / 2)),
      this.dimensions,
    );
  }

  site(i: number, j: number, k: number): number {
    const layer = this.dimensions === 3 ? k + 1 : 0;
    return (layer * (this.cells[1] + 2) + j + 1) * (this.cells[0] + 2) + i + 1;
  }

  /** Visits the cells in C order, with each one's site and its index in a dense array. */
  forEachCell(visit: (site: number, index: number, i: number, j: number, k: number) => void): void {
    const [nx, ny, nz] = this.cells;
    for (let k = 0, index = 0; k < nz; k++) {
      for (let j = 0; j < ny; j++) {
        for (let i = 0; i < nx; i++) visit(this.site(i, j, k), index++, i, j, k);
      }
    }
  }

  /** Visits one layer of sites across `axis`, out to the ghosts along the other axes. */
  forEachInLayer(axis: number, position: number, visit: (site: number, cell: Vec3) => void): void {
    const reach = (it: number, end: number) =>
      it === axis ? position : it < this.dimensions ? end : 0;
    const from = vec3((it) => reach(it, -1));
    const to = vec3((it) => reach(it, this.cells[it]));
    for (let k = from[2]; k <= to[2]; k++) {
      for (let j = from[1]; j <= to[1]; j++) {
        for (let i = from[0]; i <= to[0]; i++) visit(this.site(i, j, k), [i, j, k]);
      }
    }
  }

  /** A dense array of cell values, with ghosts of zero. */
  pad(values: Float32Array): Float32Array {
    const padded = new Float32Array(this.siteCount);
    this.forEachCell((site, index) => (padded[site] = values[index]));
    return padded;
  }
}
