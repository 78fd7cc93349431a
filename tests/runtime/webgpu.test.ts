import { describe, expect, test } from 'vitest';
import { decodeFrame, encodeFrame } from '../../domain/frames/codec.ts';
import { patchValues } from '../../domain/frames/frame.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { MATH_SOURCE } from '../../gpu-workers/numerics/grid-source.ts';
import { stagedReduction } from '../../gpu-workers/numerics/reduce.ts';
import { Downsampler } from '../../gpu-workers/run/downsampler.ts';
import { bestOf, probeBackend } from '../../gpu-workers/webgpu/adapters.ts';
import { DeviceLost } from '../../gpu-workers/webgpu/gpu.ts';
import { SOFTWARE_BACKENDS, testGpu } from '../support/gpu.ts';

describe.each(SOFTWARE_BACKENDS)('%s', (backend) => {
  test('it passes the self-test and is known to be software', async () => {
    expect(await probeBackend(backend)).toMatchObject({ info: { backend, software: true } });
  });

  test('an invalid kernel becomes an exception', async () => {
    const gpu = await testGpu(backend);
    gpu.kernel({ source: ['fn main(index: u32) { let value = undeclared; }'] }).bind({}, 1)();
    await expect(gpu.finish()).rejects.toThrow(/unresolved value 'undeclared'/);
  });

  test('a lost device becomes an exception', async () => {
    const gpu = await testGpu(backend);
    const buffer = gpu.buffer(4);
    gpu.device.destroy();
    await gpu.device.lost;
    await expect(gpu.read(buffer)).rejects.toThrow(DeviceLost);
  });

  test('uniforms land where WGSL expects them, and the traps are avoided', async () => {
    const gpu = await testGpu(backend);
    const given = gpu.uniforms('Given', { a: 'f32', b: 'vec3f', c: 'i32', d: 'vec2u', nan: 'f32' });
    const results = gpu.buffer(6);
    const kernel = `var<uniform> given: Given;
var<storage, read_write> results: array<f32, 6>;
fn main(index: u32) {
  results = array(given.b.z, f32(given.c), f32(given.d.y), safeTanh(given.a), f32(isFinite(given.nan)), f32(isFinite(given.a)));
}`;
    given.set({ a: 100, b: [1, 2, 3], c: -4, d: [5, 6], nan: NaN });
    gpu.kernel({ source: [given, MATH_SOURCE, kernel] }).bind({ given, results }, 1)();
    expect([...(await gpu.read(results))]).toEqual([3, -4, 6, expect.closeTo(1, 5), 0, 1]);
  });

  test('a kernel with texture reads sees every way of writing its inputs', async () => {
    const gpu = await testGpu(backend);
    // More than a texture's row, and not a whole number of rows or of texels.
    const quads = 5001;
    const ramp = Float32Array.from({ length: 4 * quads }, (_, index) => index);
    const falling = Float32Array.from(
      { length: 4 * quads + 3 },
      (_, index) => 4 * quads + 2 - index,
    );
    const [vectors, order, sums] = [ramp, falling, quads].map((it) => gpu.buffer(it));
    const source = `alias Field = ptr<storage, array<vec4f>, read>;
var<storage, read> vectors: array<vec4f>;
var<storage, read> order: array<f32>;
var<storage, read_write> sums: array<f32>;
fn last(field: Field, index: u32) -> f32 { return field[index].w; }
fn main(index: u32) { sums[index] = last(&vectors, index) + order[u32(order[index])]; }`;
    const add = gpu
      .kernel({ source: [source], textureReads: true })
      .bind({ vectors, order, sums }, quads);
    const double = gpu
      .kernel({
        source: [
          'var<storage, read_write> vectors: array<vec4f>;\nfn main(index: u32) { vectors[index] *= 2.0; }',
        ],
      })
      .bind({ vectors }, quads);
    const writes = [
      [() => {}, (index) => 4 * index + 3],
      [double, (index) => 2 * (4 * index + 3)],
      [() => gpu.clear(vectors), () => 0],
      [() => gpu.copy(order, vectors, 4 * quads), (index) => 4 * (quads - index) - 1],
      [() => gpu.write(vectors, new Float32Array(4 * quads).fill(7)), () => 7],
    ];
    for (const [write, last] of writes) {
      write();
      add();
      const expected = Float32Array.from({ length: quads }, (_, index) => last(index) + index);
      expect(await gpu.read(sums)).toEqual(expected);
    }
  });

  test('a launch of more workgroups than one axis holds reaches every index', async () => {
    const gpu = await testGpu(backend);
    const count = 65535 * gpu.shape.workgroupSize + 77;
    const indices = gpu.buffer(count + 1);
    const kernel =
      'var<storage, read_write> indices: array<f32>;\nfn main(index: u32) { indices[index] = f32(index); }';
    gpu.kernel({ source: [kernel] }).bind({ indices }, count)();
    expect((await gpu.read(indices)).findIndex((value, index) => value !== index)).toBe(count);
  });

  test.each([1, 257, 100_003])('a staged reduction folds %i values', async (count) => {
    const gpu = await testGpu(backend);
    const partials = gpu.buffer(
      Float32Array.from({ length: 4 * count }, (_, i) => (i % 4 === 0 ? 1 : (i >> 2) - 5)),
    );
    const result = gpu.buffer(8);
    stagedReduction(gpu, {
      partials,
      count,
      result,
      slot: 1,
      lanes: ['sum', 'min', 'max', 'max'],
    })();
    expect([...(await gpu.read(result))]).toEqual([0, 0, 0, 0, count, -5, count - 6, count - 6]);
  });

  test.each([3, 4, 8])('a patch of stride %i follows its field', async (stride) => {
    const gpu = await testGpu(backend);
    const grid = resolveGrid({ cells: [24, 24], min: [0, 0], max: [1, 1] });
    const downsampler = new Downsampler(gpu);
    const field = gpu.buffer(grid.cellCount);
    const request = { field: 'f', from: [0, 0, 0], to: [24, 24, 1], stride, bits: 16 };
    for (const slope of [1, 1, -2]) {
      const values = Float32Array.from(
        { length: grid.cellCount },
        (_, cell) => slope * (cell % 24),
      );
      gpu.write(field, values);
      const patch = await downsampler.patch(field, grid, request);
      // Four taps stand half a cell past the middle of eight cells.
      const middle = stride === 8 ? 4 : (stride - 1) / 2;
      expect(patchValues(patch)[1]).toBeCloseTo(slope * (stride + middle), 2);
      expect(await downsampler.patch(field, grid, request)).toBe(patch);
    }
  });

  test('a patch averages blocks, is clipped to the grid, and marks what is not finite', async () => {
    const gpu = await testGpu(backend);
    const grid = resolveGrid({ cells: [5, 4, 3], min: [0, 0, 0], max: [5, 4, 3] });
    const field = gpu.buffer(
      Float32Array.from({ length: 60 }, (_, cell) => (cell === 20 ? NaN : cell)),
    );
    const request = { field: 'f', from: [0, 0, 1], to: [99, 99, 2], stride: 2, bits: 16 };
    const patches = [await new Downsampler(gpu).patch(field, grid, request)];
    const [patch] = decodeFrame(encodeFrame({ step: 0, time: 0, seq: 0, patches })).patches;
    expect(patch.to).toEqual([5, 4, 2]);
    expect([...patchValues(patch)]).toEqual([
      NaN,
      ...[25, 26.5, 33, 35, 36.5].map((it) => expect.closeTo(it, 3)),
    ]);
  });
});

test('a software driver that poses as the GPU ranks below llvmpipe', () => {
  const probe = (backend, software) => ({ backend, info: { software } });
  expect(bestOf([probe('gpu', true), probe('llvmpipe', true)])).toBe('llvmpipe');
  expect(bestOf([probe('gpu', false), probe('llvmpipe', true)])).toBe('gpu');
  expect(bestOf([probe('gpu', true), { backend: 'llvmpipe', failure: 'none' }])).toBe('gpu');
});
