import { wgsl, type Bindings, type Dispatch } from '../../webgpu/kernel.ts';
import type { Uniforms } from '../../webgpu/uniforms.ts';
import type { PaddedGrid } from '../padded/padded-grid.ts';
import { unroll } from '../unroll.ts';
import { modeEigenvalue, modeWeight, type Basis } from './bases.ts';
import { butterflySource, planRadices } from './butterfly.ts';

const PASSES = wgsl(import.meta.url, 'passes.wgsl');
const ALONG_ROWS = wgsl(import.meta.url, 'along-rows.wgsl');
const ACROSS_ROWS = wgsl(import.meta.url, 'across-rows.wgsl');

export const RESPONSE_LAYOUT = { polynomial: 'vec3f', meanGain: 'f32' } as const;
const LINE_LAYOUT = { firstValue: 'i32', periodic: 'i32', oddSign: 'f32' } as const;

/** One field of a padded buffer. */
export interface FieldSlot {
  buffer: GPUBuffer;
  component?: number;
  /** As a destination: the result is added to what the field holds. */
  adds?: boolean;
}

type Entry = 'enter' | 'forward' | 'analyse' | 'respond' | 'synthesise' | 'backward' | 'leave';

interface Pass {
  entry: Entry;
  /** The index of its radix in the plan. */
  stage: number;
  slot?: FieldSlot;
  bindings?: Bindings;
}

/** Fast orthonormal transforms of every line along one axis. Source and destination may coincide. */
export class LineTransform {
  private readonly length: number;
  private readonly groups: number;
  private readonly radices: number[];
  private readonly tables: Bindings;

  /** `scratch` is two buffers of one padded field each. */
  constructor(
    private readonly padded: PaddedGrid,
    private readonly axis: number,
    private readonly basis: Basis,
    private readonly scratch: GPUBuffer[],
    private readonly response: Uniforms<typeof RESPONSE_LAYOUT>,
  ) {
    const { gpu, grid, quadsPerRow } = padded;
    const length = (this.length = grid.cells[axis]);
    const rows = grid.cells[1] * grid.cells[2];
    this.groups = axis === 0 ? Math.ceil(rows / 4) : (quadsPerRow * rows) / length;
    this.radices = planRadices(length);
    const table = (entry: (k: number) => number[]) =>
      gpu.buffer(new Float32Array(Array.from({ length }, (_, k) => entry(k)).flat()));
    const angle = (2 * Math.PI) / length;
    this.tables = {
      roots: table((k) => [Math.cos(angle * k), -Math.sin(angle * k)]),
      modes: table((k) => [...modeWeight(basis, length, k), modeEigenvalue(basis, length, k), 0]),
    };
  }

  toModes(from: FieldSlot, to: FieldSlot): Dispatch[] {
    return this.bind([...this.inward(from), { entry: 'analyse', stage: this.lastStage, slot: to }]);
  }

  fromModes(from: FieldSlot, to: FieldSlot): Dispatch[] {
    if (this.basis === 'face-sine') return this.toModes(from, to);
    const first: Pass = { entry: 'synthesise', stage: this.lastStage, slot: from };
    return this.bind([first, ...this.outward(to)]);
  }

  /**
   * Scales each mode by `response` in one pass less than a round trip takes. `acrossEigenvalue`
   * is a line's share of the eigenvalue, from any cell on it. Not for `face-sine`.
   */
  filter(from: FieldSlot, to: FieldSlot, acrossEigenvalue: (cell: number[]) => number): Dispatch[] {
    const eigenvalues = Float32Array.from({ length: 4 * this.groups }, (_, line) =>
      acrossEigenvalue(this.firstCellOf(line)),
    );
    const groupEigenvalues = this.padded.gpu.buffer(eigenvalues);
    const bindings = { response: this.response, groupEigenvalues };
    const middle: Pass = { entry: 'respond', stage: this.lastStage, bindings };
    return this.bind([...this.inward(from), middle, ...this.outward(to)]);
  }

  private get lastStage(): number {
    return this.radices.length - 1;
  }

  private firstCellOf(line: number): number[] {
    const [, ny, nz] = this.padded.grid.cells;
    if (this.axis === 0) {
      const row = Math.min(line, ny * nz - 1);
      return [0, row % ny, Math.floor(row / ny)];
    }
    const width = 4 * this.padded.quadsPerRow;
    const sheet = Math.floor(line / width);
    return this.axis === 1 ? [line % width, 0, sheet] : [line % width, sheet, 0];
  }

  private inward(from: FieldSlot): Pass[] {
    return this.radices
      .slice(0, -1)
      .map((_, stage) =>
        stage ? { entry: 'forward', stage } : { entry: 'enter', stage, slot: from },
      );
  }

  private outward(to: FieldSlot): Pass[] {
    return this.radices
      .slice(0, -1)
      .map((_, stage): Pass =>
        stage ? { entry: 'backward', stage } : { entry: 'leave', stage, slot: to },
      )
      .reverse();
  }

  private bind(passes: Pass[]): Dispatch[] {
    return passes.map((pass, index) =>
      this.bindPass(pass, this.scratch[index % 2], this.scratch[1 - (index % 2)]),
    );
  }

  private bindPass({ entry, stage, slot, bindings }: Pass, input: GPUBuffer, output: GPUBuffer) {
    const { padded, basis, radices } = this;
    const radix = radices[stage];
    const line = padded.gpu.uniforms('Line', LINE_LAYOUT).set({
      firstValue: (slot?.component ?? 0) * padded.size,
      periodic: Number(basis === 'periodic'),
      oddSign: basis === 'sine' ? -1 : 1,
    });
    const kernel = padded.kernel({
      entry,
      source: [
        line,
        this.response,
        this.axis === 0 ? ALONG_ROWS : ACROSS_ROWS,
        butterflySource(radix),
        unroll(PASSES, { RADIX: radix }),
      ],
      constants: {
        AXIS: this.axis,
        LENGTH: this.length,
        GROUPS: this.groups,
        RADIX: radix,
        SPAN: radices.slice(0, stage).reduce((product, it) => product * it, 1),
        ADDS: slot?.adds ?? false,
        DIFFERENCES: basis === 'face-sine' && entry === 'enter',
      },
    });
    const butterflies = this.length / radix;
    const perGroup = stage === this.lastStage ? Math.floor(butterflies / 2) + 1 : butterflies;
    return kernel.bind(
      { line, input, output, ...this.tables, ...bindings, ...(slot && { field: slot.buffer }) },
      this.groups * perGroup,
    );
  }
}
