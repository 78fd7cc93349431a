import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readNpy, writeNpy } from '../../domain/formats/npy.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import { phasedeck } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch-folder.ts';

const folder = scratchFolder();

const at = (...path) => join(folder, ...path);
const json = (...path) => JSON.parse(readFileSync(at(...path), 'utf8'));
const SMALL = ['shear-droplet', '--set', 'grid.cells=[32,16]'];

describe('phasedeck run', () => {
  test('writes its files quietly, and its spec.json repeats the run bit for bit', async () => {
    const layer = Float32Array.from({ length: 16 * 32 }, (_, cell) =>
      Math.tanh((cell >> 5) - 11.5),
    );
    writeFileSync(at('layer.npy'), writeNpy(layer, [16, 32]));
    const options = [
      '--initial',
      `phi=${at('layer.npy')}`,
      '--set',
      'params.mobility=constant',
      '--until',
      '0.1',
    ];
    expect(await phasedeck('run', ...SMALL, ...options, '--out', at('first'))).toMatchObject({
      status: 0,
      // A busy machine may take long enough for a line of progress.
      stderr: expect.stringMatching(/^(\d+% .*\n)*$/),
    });

    const summary = json('first', 'summary.json');
    expect(summary).toMatchObject({ status: 'finished', steps: 32, time: expect.closeTo(0.1, 12) });
    expect(summary.diagnostics.area).toBeCloseTo(2, 1);
    expect(json('first', 'spec.json')).toMatchObject({
      stop: { time: 0.1 },
      params: { mobility: 'constant' },
    });
    const rows = readFileSync(at('first', 'series.csv'), 'utf8').trim().split('\n');
    expect(rows[0]).toBe('step,time,energy,mass,area,deformation,min,max');
    expect([rows[1], rows.at(-1)].map((row) => parseInt(row))).toEqual([0, 32]);
    const { shape, values } = readNpy(readFileSync(at('first', 'phi.npy')));
    expect([shape, Math.sign(values[0]), Math.sign(values.at(-1))]).toEqual([[16, 32], -1, 1]);
    expect(['phi.png', 'fields.vti'].filter((name) => !existsSync(at('first', name)))).toEqual([]);

    expect((await phasedeck('run', at('first', 'spec.json'), '--out', at('second'))).status).toBe(
      0,
    );
    expect(readFileSync(at('second', 'phi.npy'))).toEqual(readFileSync(at('first', 'phi.npy')));
  });

  test('a diverged run exits with 1, and writes its last good state', async () => {
    const unstable = ['--set', 'params.mobility=none', '--set', 'params.dt=h', '--steps', '5000'];
    const { status, stderr } = await phasedeck(
      'run',
      ...SMALL,
      ...unstable,
      '--out',
      at('diverged'),
    );
    expect([status, json('diverged', 'summary.json').status]).toEqual([1, 'failed']);
    expect(stderr).toMatch(/diverged by step \d+/);
    expect(
      readNpy(readFileSync(at('diverged', 'phi.npy'))).values.every((it) => Math.abs(it) <= 1.5),
    ).toBe(true);
  });

  test.each([
    [['no-such-preset'], /unknown preset "no-such-preset"; the presets are .*shear-droplet/],
    [['missing.json'], /cannot read missing\.json: there is no such file/],
    [[...SMALL, '--set', 'params.dt=1'], /params\.dt: 1 is past the stability limit/],
    [[...SMALL, '--steps', '1.5'], /--steps must be a whole number/],
    [[...SMALL, '--colour'], /unknown option '--colour'/],
    [
      ['two-droplets', '--set', 'grid.cells=[8192,8192]'],
      /grid\.cells: the grid is too large for llvmpipe/,
    ],
  ])('%j exits with 2, names the cause and writes nothing', async (args, message) => {
    const { status, stderr } = await phasedeck('run', ...args, '--out', at('refused'), {
      PHASEDECK_ADAPTER: 'llvmpipe',
    });
    expect(stderr).toMatch(message);
    expect([status, existsSync(at('refused'))]).toEqual([2, false]);
  });
});

test('phasedeck presets lists every preset, and prints one as a whole spec', async () => {
  const { stdout } = await phasedeck('presets');
  for (const { name } of PRESETS) expect(stdout).toContain(`  ${name} `);
  const spec = JSON.parse((await phasedeck('presets', 'two-droplets')).stdout);
  expect(spec).toMatchObject({
    version: 1,
    model: 'allen-cahn',
    seed: 1,
    params: { conserveMass: true },
  });
});

test('phasedeck doctor names the adapters and the one chosen', async () => {
  const { status, stdout } = await phasedeck('doctor');
  expect(status).toBe(0);
  expect(stdout).toMatch(/llvmpipe.*software[^]*SwiftShader.*software[^]*Chosen: (?!none)/);
});
