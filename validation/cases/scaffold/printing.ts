import { execFile, fork } from 'node:child_process';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { readMeshFile } from '../../../domain/formats/mesh-file.ts';
import { rowsOf, type Check, type ValidationCase } from '../../check.ts';
import { findVtk, hasAdmesh, readWithAdmesh, readWithVtk } from '../../independent-readers.ts';
import { referenceFile } from '../../reference-data.ts';
import { cube } from './runs.ts';

const CLI = fileURLToPath(new URL('../../../cli/main.ts', import.meta.url));

const phasedeckRun = (...args: string[]) =>
  promisify(execFile)(process.execPath, ['--import', 'tsx', CLI, 'run', ...args]);

/** Lets `write` fill a folder, then checks its mesh with admesh and its VTI with VTK. */
async function printable(name: string, write: (out: string) => Promise<Check[]>) {
  if (!hasAdmesh()) return { skipped: 'admesh is not installed' };
  const out = await mkdtemp(join(tmpdir(), 'phasedeck-scaffold-'));
  try {
    const checks = await write(out);
    const { parts, repairs } = readWithAdmesh(join(out, 'mesh.stl'));
    const row = rowsOf(name);
    checks.push(row('parts found by admesh', parts, 1), row('repairs made by admesh', repairs, 0));
    const python = findVtk();
    if (python) {
      const read = readWithVtk(python, join(out, 'fields.vti'), 'phi', join(out, 'phi.npy'));
      checks.push(row('φ by VTK minus φ by NumPy', read.difference, 0));
    }
    return { checks };
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

const bone: ValidationCase = {
  name: 'scaffold/printed-bone',
  run: () => printable('Bone preset', (out) => phasedeckRun('bone', '--out', out).then(() => [])),
};

const femur: ValidationCase = {
  name: 'scaffold/printed-femur',
  async run() {
    const path = referenceFile('meshes/r_femur.stl');
    if (!path) return { skipped: 'the femur mesh is not there' };
    return printable('Femur', async (out) => {
      await phasedeckRun('bone', '--shape', path, '--out', out);
      const shape = readMeshFile(await readFile(path), 'femur');
      const scaffold = readMeshFile(await readFile(join(out, 'mesh.stl')), 'scaffold');
      const [length, ours] = [shape, scaffold].map(({ min, max }) => max[1] - min[1]);
      const row = rowsOf('Femur');
      return [
        row('length ÷ the bone’s', ours / length, 1, 0.01),
        row('volume ÷ the bone’s', scaffold.volume / shape.volume, { min: 0.35, max: 0.55 }),
      ];
    });
  },
};

function peakBytes(preset: string, overrides: object, out: string): Promise<number> {
  const script = new URL('../../export-memory.ts', import.meta.url);
  const child = fork(script, [preset, JSON.stringify(overrides), out], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  return new Promise<number>((resolve, reject) => {
    child.once('message', resolve);
    child.once('exit', (code, signal) => reject(new Error(`the run ended with ${signal ?? code}`)));
  }).finally(() => child.kill('SIGKILL'));
}

const large: ValidationCase = {
  name: 'scaffold/printed-256-cubed',
  run: () =>
    printable('256³', async (out) => {
      const params = { correctPorosity: false, dropIslands: true, fillCavities: true };
      const bytes = await peakBytes('merge-p-g', { grid: cube(256), params }, out);
      return [rowsOf('256³')('peak memory of run and export (GB)', bytes / 1e9, { max: 4 })];
    }),
};

export default [bone, femur, large];
