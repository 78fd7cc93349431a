import { wgsl, type Bindings, type Dispatch } from '../../webgpu/kernel.ts';
import type { Uniforms } from '../../webgpu/uniforms.ts';
import type { PaddedGrid } from '../padded/padded-grid.ts';
import { unroll } from '../unroll.ts';
import { modeEigenvalue, modeWeight, type Basis } from './bases.ts';
import { butterflySource, planRadices } from './butterfly.ts';

const PASSES = wgsl(import.meta.url, 'passes.wgsl');
const FILTER = wgsl(import.meta.url, 'filter.wgsl');
const ALONG_ROWS = wgsl(import.meta.url, 'along-rows.wgsl');
const ACROSS_ROWS = wgsl(import.meta.url, 'across-rows.wgsl');

export const RESPONSE_LAYOUT = { polynomial: 'vec3f', meanGain: 'f32' } as const;
const LINE_LAYOUT = { firstValue: 'i32', periodic: 'i32', oddSign: 'f32' } as const;

type Response = Uniforms<typeof RESPONSE_LAYOUT>;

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
  filter?: { response: Response; groupEigenvalues: GPUBuffer };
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
   * For the x axis and any basis but `face-sine`: scales each mode in place by `response`, in one
   * pass less than a round trip takes. Each row adds its own share to the modes' eigenvalues.
   */
  filterRows(buffer: GPUBuffer, response: Response, rowEigenvalues: number[]): Dispatch[] {
    const byGroup = Float32Array.from(
      { length: 4 * this.groups },
      (_, row) => rowEigenvalues[Math.min(row, rowEigenvalues.length - 1)],
    );
    const filter = { response, groupEigenvalues: this.padded.gpu.buffer(byGroup) };
    const middle: Pass = { entry: 'respond', stage: this.lastStage, filter };
    return this.bind([...this.inward({ buffer }), middle, ...this.outward({ buffer })]);
  }

  private get lastStage(): number {
    return this.radices.length - 1;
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

  private bindPass({ entry, stage, slot, filter }: Pass, input: GPUBuffer, output: GPUBuffer) {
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
        this.axis === 0 ? ALONG_ROWS : ACROSS_ROWS,
        butterflySource(radix),
        unroll(PASSES, { RADIX: radix }),
        ...(filter ? [filter.response, unroll(FILTER, { RADIX: radix })] : []),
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
      textureReads: true,
    });
    const butterflies = this.length / radix;
    const perGroup = stage === this.lastStage ? Math.floor(butterflies / 2) + 1 : butterflies;
    const ends: Bindings = !slot
      ? { input, output }
      : entry === 'enter' || entry === 'synthesise'
        ? { source: slot.buffer, output }
        : { input, destination: slot.buffer };
    return kernel.bind({ line, ...ends, ...this.tables, ...filter }, this.groups * perGroup);
  }
}
