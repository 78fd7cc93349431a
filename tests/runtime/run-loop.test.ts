import { createHash } from 'node:crypto';
import { describe, expect, onTestFinished, test } from 'vitest';
import {
  CorruptCheckpoint,
  decodeCheckpoint,
  encodeCheckpoint,
} from '../../gpu-workers/run/checkpoint.ts';
import { RunLoop } from '../../gpu-workers/run/run-loop.ts';
import { presetSpec, runSpec } from '../../gpu-workers/run/run-spec.ts';

const small = (overrides = {}) =>
  presetSpec('swirl-droplet', {
    'grid.cells': [32, 32],
    stop: { steps: 100 },
    sampleEvery: 10,
    ...overrides,
  });
const setScale = (seq, value) => ({
  type: 'set',
  path: 'params.mobilityScale',
  value,
  seq,
  step: null,
});

async function open(record, options = {}) {
  const reports = [];
  const loop = await RunLoop.open(record, {
    report: (report) => void reports.push(report),
    ...options,
  });
  onTestFinished(() => loop.dispose());
  const of = (type) => reports.filter((report) => report.type === type);
  return {
    loop,
    reports,
    of,
    phi: () => loop.inspect((simulation) => simulation.readField('phi')),
  };
}

describe('stopping', () => {
  test('it samples on schedule, and at the last step', async () => {
    const { outcome, samples } = await runSpec(small({ stop: { steps: 25 } }));
    expect(outcome).toMatchObject({ status: 'finished', cause: 'steps', step: 25 });
    expect(samples.map(({ step }) => step)).toEqual([0, 10, 20, 25]);
  });

  test('it stops at the first step that reaches the time', async () => {
    const { outcome } = await runSpec(small({ 'params.dt': 1e-4, stop: { time: 0.00315 } }));
    expect(outcome).toMatchObject({ cause: 'time', step: 32 });
  });

  test('it stops at the first sample that meets a condition', async () => {
    const when = [{ diagnostic: 'deformation', is: 'above', value: 0.05 }];
    const { outcome, samples } = await runSpec(small({ stop: { steps: 1000, when } }));
    expect(outcome.cause).toBe('condition');
    expect(samples.filter(({ values }) => values.deformation > 0.05)).toEqual([samples.at(-1)]);
  });

  test('untilStep overrides the stop rule, and a finished run can go on', async () => {
    const { loop } = await open({ spec: small() });
    expect(await loop.run()).toMatchObject({ status: 'finished', step: 100 });
    expect(await loop.run({ untilStep: 133 })).toMatchObject({ status: 'paused', step: 133 });
    const endless = loop.run({ ignoreStop: true });
    while ((await loop.inspect(({ step }) => step)) < 200) await new Promise(setImmediate);
    loop.pause();
    expect(await endless).toMatchObject({ status: 'paused', cause: 'pause' });
  });
});

describe('recovery', () => {
  test('a resumed run replays its edits in place, holds waiting ones back, and repeats no sample', async () => {
    const first = await open({ spec: small() });
    await first.loop.run({ untilStep: 20 });
    await first.loop.run({ untilStep: 33 });
    await first.loop.submit(setScale(1, 0.5));
    await first.loop.submit(setScale(1, 0.5));
    await first.loop.run({ untilStep: 57 });
    await first.loop.submit(setScale(2, 0.8));
    await first.loop.run();
    expect(first.of('applied').map(({ step }) => step)).toEqual([33, 57]);

    const [early, later] = first.of('checkpoint').map(({ bytes }) => bytes);
    const corrupt = [];
    const edits = [{ ...setScale(1, 0.5), step: 33 }, setScale(2, 0.8)];
    const second = await open(
      { spec: small(), edits, checkpoints: () => [later.subarray(0, 500), early] },
      { reachedStep: 57, onCorruptCheckpoint: (index) => corrupt.push(index) },
    );
    await second.loop.run();
    expect(corrupt).toEqual([0]);
    expect(second.of('applied')).toEqual([{ type: 'applied', seq: 2, step: 57 }]);
    expect(second.of('sample')).toEqual(first.of('sample').filter(({ step }) => step > 57));
    expect(await second.phi()).toEqual(await first.phi());
  });

  test('a diverged run says why, and keeps its last good state', async () => {
    const unstable = { 'params.mobility': 'none', 'params.dt': 'h/5', stop: { steps: 5000 } };
    const { loop, of, phi } = await open({ spec: small(unstable) });
    const outcome = await loop.run();
    expect(outcome).toMatchObject({ status: 'failed', cause: 'diverged' });
    expect(outcome.reason).toMatch(/diverged by step \d+: \|φ\| reached/);
    expect(
      of('sample')
        .filter(({ diverged }) => !diverged)
        .at(-1).step,
    ).toBe(outcome.step);
    expect(of('checkpoint').at(-1).step).toBe(outcome.step);
    const good = await runSpec(small({ ...unstable, stop: { steps: outcome.step } }));
    expect(await phi()).toEqual(good.fields.phi);
  });
});

describe('the checkpoint format', () => {
  const state = {
    numbers: { zero: -0, missing: NaN, third: 1 / 3 },
    arrays: {
      odd: Uint8Array.of(1, 2, 3),
      wide: Float64Array.of(Math.PI),
      field: Float32Array.of(0.1, NaN),
    },
  };
  const checkpoint = { step: 7, spec: small(), solverVersion: 1, adapter: 'any', state };

  test('it keeps every bit', () => {
    expect(decodeCheckpoint(encodeCheckpoint(checkpoint))).toEqual(checkpoint);
  });

  test('any changed or missing byte is caught', () => {
    const bytes = encodeCheckpoint(checkpoint);
    for (let at = 0; at < bytes.length; at += 7) {
      expect(() => decodeCheckpoint(bytes.with(at, bytes[at] ^ 4))).toThrow(CorruptCheckpoint);
      expect(() => decodeCheckpoint(bytes.subarray(0, at))).toThrow(CorruptCheckpoint);
    }
  });

  test('a newer version is refused, not taken for corrupt', () => {
    const content = encodeCheckpoint(checkpoint).subarray(0, -32).with(4, 2);
    const newer = Buffer.concat([content, createHash('sha256').update(content).digest()]);
    expect(() => decodeCheckpoint(newer)).toThrow(/format version 2.*upgrade/);
  });
});
