import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { strToU8, unzipSync, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readArchive } from '../../domain/bundle/archive.ts';
import { readBundle, writeBundle } from '../../domain/bundle/bundle.ts';
import { InputError } from '../../domain/errors.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import { withOverrides } from '../../domain/spec/parse.ts';

const content = strToU8('an upload');
const file = { sha256: createHash('sha256').update(content).digest('hex'), name: 'start.npy' };
const edit = (step, value = 0.5) => ({
  change: { type: 'set', path: 'params.mobilityScale', value },
  step,
  author: 'Editor',
  createdAt: '2026-01-01T00:00:00.000Z',
});
const manifest = {
  title: 'Drops',
  preset: 'two-droplets',
  versions: { phasedeck: '1.0.0', solver: 1, adapter: 'llvmpipe', software: true },
  step: 10,
  time: 0.5,
  spec: withOverrides(presetNamed('two-droplets').spec, { 'initialFields.phi': file }),
  edits: [edit(3), edit(null)],
};
const series = 'step,time,energy\n0,0,2\n10,0.5,NaN\n';
const write = (changes = {}, upload = content, csv = series) =>
  writeBundle({ ...manifest, ...changes }, async () => upload, strToU8(csv));

describe('a bundle', () => {
  test('reads back as written, also when packed again inside a folder', async () => {
    const bytes = await write();
    const expected = {
      ...manifest,
      uploads: [{ file, bytes: content }],
      samples: [
        { step: 0, time: 0, values: { energy: 2 } },
        { step: 10, time: 0.5, values: { energy: NaN } },
      ],
    };
    expect(await readBundle(bytes)).toEqual(expected);
    expect(await readBundle(zipSync({ 'My run': unzipSync(bytes) }))).toEqual(expected);
  });

  test('whose curves a spreadsheet has saved keeps their gaps', async () => {
    const saved = '\ufeff"step", "time", "energy"\r\n0,0,2\r\n,,\r\n10,0.5,\r\n\r\n';
    const [plain, resaved] = [await write(), await write({}, content, saved)];
    expect((await readBundle(resaved)).samples).toEqual((await readBundle(plain)).samples);
  });

  test.each([
    ['swapped columns', () => write({}, content, 'time,step\n0,0\n'), /begin with "step,time"/],
    [
      'a word for a value',
      () => write({}, content, `${series}11,1,high\n`),
      /"high" is not a number/,
    ],
    ['a newer format', () => write({ version: 2 }), /version 2.*upgrade/],
    ['a changed upload', () => write({}, strToU8('other')), /start\.npy.*damaged/],
    ['edits out of order', () => write({ edits: [edit(5), edit(4)] }), /edit 2 is out of order/],
    ['an edit that is not allowed', () => write({ edits: [edit(1, -1)] }), /edit 1.*mobilityScale/],
    ['a repeated sample', () => write({}, content, `${series}10,0.5,1\n`), /series\.csv.*line 4/],
    ['a missing end', async () => (await write()).subarray(0, 300), /cut short/],
    ['no manifest', () => zipSync({ 'notes.txt': content }), /no bundle\.json/],
  ])('with %s is refused', async (_, make, cause) => {
    await expect(readBundle(await make())).rejects.toThrow(cause);
  });

  test('with any byte changed is read or refused as bad input', async () => {
    const bytes = await write();
    const damage = fc.tuple(fc.nat(bytes.length - 1), fc.nat(255));
    const property = fc.asyncProperty(damage, ([index, byte]) =>
      readBundle(bytes.with(index, byte)).then(
        ({ uploads }) => uploads.length <= 1,
        (error) => error instanceof InputError,
      ),
    );
    await fc.assert(property, { seed: 5, numRuns: 400 });
  });
});

describe('an archive', () => {
  const zeros = zipSync({ zeros: new Uint8Array(2 ** 22) });

  test('that expands past the limit is refused', () => {
    expect(readArchive(zeros, 2 ** 22).get('zeros').length).toBe(2 ** 22);
    expect(() => readArchive(zeros, 2 ** 21)).toThrow(/expands past the limit of 2 MiB/);
  });

  test('that understates its size is refused too', () => {
    const lying = Buffer.from(zeros);
    lying.writeUInt32LE(100, 22);
    lying.writeUInt32LE(100, lying.lastIndexOf('PK\x01\x02', undefined, 'latin1') + 24);
    expect(() => readArchive(lying, 2 ** 21)).toThrow(/past the size that it declares/);
  });
});
