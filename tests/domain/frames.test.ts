import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../domain/errors.ts';
import { decodeFrame, encodeFrame } from '../../domain/frames/codec.ts';
import { sampleCount } from '../../domain/frames/frame.ts';
import { seededRandom } from '../../domain/random.ts';

const side = fc.integer({ min: 1, max: 9 });
const patch = fc
  .record({
    to: fc.tuple(side, side, side),
    stride: side,
    bits: fc.constantFrom(8, 16),
    seed: fc.nat(),
  })
  .map(({ seed, ...shape }) => {
    const request = { field: 'phi', from: [0, 0, 0], ...shape };
    const random = seededRandom(seed);
    const Codes = shape.bits === 8 ? Uint8Array : Uint16Array;
    const codes = Codes.from({ length: sampleCount(request) }, () => random() * 2 ** shape.bits);
    return { ...request, min: -random() - 1, max: random(), codes };
  });
const frame = fc
  .record({
    step: fc.nat(),
    time: fc.nat(),
    seq: fc.nat(),
    patches: fc.array(patch, { minLength: 1, maxLength: 3 }),
  })
  .map((it) => ({ ...it }));

test('a frame survives encoding', () => {
  fc.assert(
    fc.property(frame, (it) => void expect(decodeFrame(encodeFrame(it))).toEqual(it)),
    { seed: 2 },
  );
});

test('a damaged frame decodes to patches of the stated size, or is refused', () => {
  const outcome = (it, at, value, cut) => {
    const bytes = encodeFrame(it);
    const damaged = cut
      ? bytes.subarray(0, at % bytes.length)
      : bytes.with(at % bytes.length, value);
    try {
      return decodeFrame(damaged).patches.every((own) => own.codes.length === sampleCount(own));
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(frame, fc.nat(), fc.nat(255), fc.boolean(), outcome), {
    seed: 3,
    numRuns: 1000,
  });
});

test('a newer version is refused', () => {
  const [sample] = fc.sample(frame, { seed: 4, numRuns: 1 });
  expect(() => decodeFrame(encodeFrame(sample).with(4, 9))).toThrow(/format version 9.*upgrade/);
});
