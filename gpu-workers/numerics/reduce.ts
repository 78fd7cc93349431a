import type { Gpu } from '../webgpu/gpu.ts';
import { wgsl, type Dispatch } from '../webgpu/kernel.ts';

const OPERATIONS = ['sum', 'min', 'max'] as const;
type Operation = (typeof OPERATIONS)[number];

const SOURCE = wgsl(import.meta.url, 'reduce.wgsl');

interface ReductionOptions {
  /** `count` vec4f values, usually one per invocation of the kernel before. */
  partials: GPUBuffer;
  count: number;
  /** Receives the result as its vec4f number `slot`. */
  result: GPUBuffer;
  slot?: number;
  /** One operation per lane; sums by default. Only a sum passes a NaN on. */
  lanes?: Operation[];
}

/** Folds partial results on the device, in stages and in a fixed order. */
export function stagedReduction(gpu: Gpu, options: ReductionOptions): () => void {
  const { result, slot = 0, lanes = [] } = options;
  const run = gpu.shape.valuesPerInvocation;
  const laneCodes = [0, 1, 2, 3].map((it) => [
    `LANE_${it}`,
    OPERATIONS.indexOf(lanes[it] ?? 'sum'),
  ]);
  const constants = { RUN: run, ...Object.fromEntries(laneCodes) };
  const kernel = gpu.kernel({ source: [SOURCE], constants });
  const stages: Dispatch[] = [];
  let { partials: values, count } = options;
  do {
    const outputs = Math.ceil(count / run);
    const folded = outputs === 1 ? result : gpu.buffer(outputs * 4);
    const span = gpu.buffer(new Uint32Array([count, outputs === 1 ? slot : 0]));
    stages.push(kernel.bind({ span, values, folded }, outputs));
    [values, count] = [folded, outputs];
  } while (count > 1);
  return () => stages.forEach((stage) => stage());
}

/** Reads records of partial results and folds them in float64, for diagnostics. */
export async function readTotals<const Name extends string>(
  gpu: Gpu,
  partials: GPUBuffer,
  record: Record<Name, Operation>,
): Promise<Record<Name, number>> {
  const columns = Object.entries<Operation>(record);
  const totals = await gpu.peek(partials, partials.size / 4, (values) =>
    columns.map(([name, operation], first) => [
      name,
      foldColumn(values.subarray(first), columns.length, operation),
    ]),
  );
  return Object.fromEntries(totals);
}

function foldColumn(values: Float32Array, stride: number, operation: Operation): number {
  let total = values[0];
  for (let i = stride; i < values.length; i += stride) {
    if (operation === 'sum') total += values[i];
    else total = operation === 'min' ? Math.min(total, values[i]) : Math.max(total, values[i]);
  }
  return total;
}
