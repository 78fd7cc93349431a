import { existsSync } from 'node:fs';
import { mkdtemp, readdir, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { strFromU8, unzipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readBundle } from '../../domain/bundle/bundle.ts';
import { colourTable } from '../../domain/colour-maps.ts';
import { curvesSvg } from '../../domain/formats/curves-svg.ts';
import { resolveGrid, sampleOnGrid } from '../../domain/spec/grid.ts';
import { exportFile } from '../../gpu-workers/exports/export-file.ts';
import { writeResultFiles } from '../../gpu-workers/exports/result-files.ts';
import {
  findVtk,
  hasAdmesh,
  readWithAdmesh,
  readWithVtk,
} from '../../validation/independent-readers.ts';
import { phasedeck } from '../support/cli.ts';
import { facetsOf, manifoldFault, volumeOf } from './mesh-checks.ts';
import { objText, QUADS } from './samples.ts';

async function scratchFolder() {
  const folder = await mkdtemp(join(tmpdir(), 'phasedeck-exports-'));
  onTestFinished(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

/** A state of 20 × 10 [× 5] cm that is solid above y = 6. */
function source(axes) {
  const fieldGrid = {
    cells: [10, 5, 3].slice(0, axes),
    min: [-10, 0, 1].slice(0, axes),
    max: [10, 10, 6].slice(0, axes),
  };
  const description = {
    fieldGrid,
    units: { length: 'cm', time: '' },
    fields: [{ name: 'phi', title: 'Phase' }],
    surface: { field: 'phi', level: 6, inside: 'above' },
  };
  return {
    description,
    time: 2.5,
    readField: async () => sampleOnGrid(resolveGrid(fieldGrid), (_x, y) => y),
  };
}

const textOf = async (axes, format) =>
  strFromU8((await exportFile(source(axes), { format })).bytes);

test.each([
  [3, undefined, 400],
  [2, undefined, 80],
  [2, 0.5, 40],
])(
  'the STL of a %dD run with thickness %s is closed and of its physical size',
  async (axes, thickness, volume) => {
    const facets = facetsOf((await exportFile(source(axes), { format: 'stl', thickness })).bytes);
    expect(manifoldFault(facets)).toBeUndefined();
    expect(volumeOf(facets)).toBeCloseTo(volume, 3);
  },
);

test('a 3MF holds the facets of the STL, and the unit', async () => {
  const files = unzipSync((await exportFile(source(3), { format: '3mf' })).bytes);
  const model = strFromU8(files['3D/3dmodel.model']);
  const triples = (tag) =>
    model.match(new RegExp(`<${tag} .*/>`, 'g')).map((it) => it.match(/(?<==")[^"]+/g).map(Number));
  const vertices = triples('vertex').map((vertex) => vertex.map(Math.fround));
  const stl = await exportFile(source(3), { format: 'stl' });
  expect(triples('triangle').map((it) => it.map((index) => vertices[index]))).toEqual(
    facetsOf(stl.bytes),
  );
  expect(model).toContain('unit="centimeter"');
  expect(Object.keys(files)).toEqual(['[Content_Types].xml', '_rels/.rels', '3D/3dmodel.model']);
});

test('outlines are closed and at true size', async () => {
  const corners = ['-10 10', '-10 6', '10 10', '10 6'];
  const svg = await textOf(2, 'svg');
  expect(svg).toContain('width="200mm" height="100mm" viewBox="-10 -10 20 10"');
  expect(/d="M(.*)Z"/.exec(svg)[1].split('L').sort()).toEqual(corners);
  const dxf = (await textOf(2, 'dxf')).replaceAll('\r\n', ' ');
  const vertices = [...dxf.matchAll(/VERTEX 8 OUTLINE 10 (\S+) 20 (\S+)/g)].map(
    ([, x, y]) => `${x} ${y}`,
  );
  expect(vertices.sort()).toEqual(corners);
  expect(dxf).toMatch(/\$INSUNITS 70 5 .* POLYLINE .* 70 1 .* SEQEND .* 0 EOF $/);
});

test('a picture has y upwards and the shape of the domain', async () => {
  const { width, height, data } = decode((await exportFile(source(2), { format: 'png' })).bytes);
  expect(width / height).toBe(2);
  expect(data.slice(0, 4)).toEqual(colourTable('viridis').slice(-4));
  expect(data.slice(-4)).toEqual(colourTable('viridis').slice(0, 4));
});

test('an export that a run lacks is refused with those that it has', async () => {
  await expect(exportFile(source(3), { format: 'dxf' })).rejects.toThrow(
    /formats are stl, 3mf, vti/,
  );
  await expect(exportFile(source(3), { format: 'npy', field: 'u' })).rejects.toThrow(
    /this run has phi/,
  );
  await expect(exportFile(source(2), { format: 'stl', thickness: -1 })).rejects.toThrow(
    /thickness/,
  );
});

const python = findVtk();
test.skipIf(!python).each([
  [3, [-10, 10, 0, 10, 1, 6], [3, 5, 10]],
  [2, [-10, 10, 0, 10, 0, 0], [5, 10]],
])('VTK and NumPy read a %dD field alike', async (axes, bounds, shape) => {
  const folder = await scratchFolder();
  await writeResultFiles(source(axes), folder);
  const read = readWithVtk(python, join(folder, 'fields.vti'), 'phi', join(folder, 'phi.npy'));
  expect(read).toEqual({ bounds, shape, difference: 0 });
});

test('a long curve is thinned, but keeps its spike, its gap and its text', () => {
  const x = Array.from({ length: 1e5 }, (_, index) => index);
  const y = x.map((index) => ({ 500: 9, 70000: NaN })[index] ?? 1);
  const svg = curvesSvg([
    { title: '<b>', x: { label: 't' }, y: { label: 'e' }, series: [{ label: 'e', x, y }] },
  ]);
  const path = /d="([^"]*)" fill="none" stroke="#4e79a7"/.exec(svg)[1];
  expect(path.split('L').length).toBeLessThan(5000);
  expect(path.match(/M/g)).toHaveLength(2);
  expect(new Set(path.match(/(?<= )[\d.]+/g)).size).toBe(2);
  expect(svg).toContain('not finite');
  expect(svg).not.toContain('<b>');
});

describe('the command', () => {
  test('writes every format that it is asked for', async () => {
    const out = await scratchFolder();
    const formats = [
      '--export',
      'stl,3mf,svg,dxf',
      '--export',
      'curves,pvd,bundle',
      '--thickness',
      '0.25',
    ];
    const { status } = await phasedeck(
      'run',
      'swirl-droplet',
      '--set',
      'grid.cells=[32,32]',
      '--steps',
      '45',
      '--out',
      out,
      ...formats,
    );
    expect(status).toBe(0);
    expect(await readdir(out)).toEqual(
      expect.arrayContaining(['mesh.3mf', 'outline.svg', 'outline.dxf', 'curves.svg']),
    );
    const heights = facetsOf(await readFile(join(out, 'mesh.stl'))).flatMap((facet) =>
      facet.map((point) => point[2]),
    );
    expect(Math.max(...heights)).toBe(0.25);
    const states = (await readFile(join(out, 'series.pvd'), 'utf8')).match(/(?<=file=")[^"]+/g);
    expect([states.length, states.at(-1)]).toEqual([16, 'series/step-00000045.vti']);
    expect(states.every((name) => existsSync(join(out, name)))).toBe(true);
    expect(await readBundle(await readFile(join(out, 'bundle.zip')))).toMatchObject({ step: 45 });
  });

  test('refuses an unknown format before it runs', async () => {
    const out = join(await scratchFolder(), 'out');
    const { status, stderr } = await phasedeck('run', 'merge-p-g', '--out', out, '--export', 'dxf');
    expect([status, existsSync(out)]).toEqual([2, false]);
    expect(stderr).toContain('--export: this run has no "dxf"');
  });

  test.skipIf(!hasAdmesh())(
    'turns an open mesh in inches into one printable piece in millimetres',
    async () => {
      const out = await scratchFolder();
      const shape = join(out, 'open.OBJ');
      await writeFile(shape, objText(QUADS.slice(1)));
      const coarse = ['--set', 'grid.cells=[36,69,101]', '--set', 'params.correctPorosity=false'];
      const { status, stderr } = await phasedeck(
        'run',
        'bone',
        '--shape',
        shape,
        '--shape-unit',
        'in',
        '--out',
        out,
        ...coarse,
      );
      expect(status).toBe(0);
      expect(stderr).toContain('the mesh is not closed');
      const { parts, repairs, volume } = readWithAdmesh(join(out, 'mesh.stl'));
      expect({ parts, repairs }).toEqual({ parts: 1, repairs: 0 });
      expect(Math.abs(volume / (6 * 25.4 ** 3) - 0.47)).toBeLessThan(0.1);
    },
  );
});
