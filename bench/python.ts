import { execFile, spawnSync } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

// Without these, page faults on temporary arrays can slow NumPy many times over and flatter us.
const ALLOCATOR = { MALLOC_TRIM_THRESHOLD_: '1073741824', MALLOC_MMAP_THRESHOLD_: '33554432' };

export const NO_SCIPY = { skipped: 'no Python with NumPy and SciPy is installed' };

/** The first Python that can import `modules`. */
export function findPython(modules = ['numpy', 'scipy']): string | undefined {
  const candidates = [process.env.PHASEDECK_PYTHON ?? 'python3', '/usr/bin/python3'];
  return candidates.find((it) => spawnSync(it, ['-c', `import ${modules.join()}`]).status === 0);
}

/**
 * Runs bench/baselines/SCRIPT in a scratch folder, with `settings` as JSON in its first argument.
 * Each input is there as raw float32 in NAME.f32; the script writes each output the same way, and
 * prints one JSON value.
 */
export async function runBaseline<Printed>(
  python: string,
  script: string,
  settings: object,
  inputs: Record<string, Float32Array> = {},
  outputs: string[] = [],
): Promise<{ printed: Printed; arrays: Record<string, Float32Array> }> {
  const cwd = await mkdtemp(join(tmpdir(), 'phasedeck-bench-'));
  try {
    for (const [name, values] of Object.entries(inputs))
      await writeFile(join(cwd, `${name}.f32`), values);
    const path = fileURLToPath(new URL(`baselines/${script}`, import.meta.url));
    const env = { ...process.env, ...ALLOCATOR };
    const { stdout } = await promisify(execFile)(python, ['-B', path, JSON.stringify(settings)], {
      cwd,
      env,
    });
    const arrays: Record<string, Float32Array> = {};
    for (const name of outputs) {
      arrays[name] = new Float32Array(
        new Uint8Array(await readFile(join(cwd, `${name}.f32`))).buffer,
      );
    }
    return { printed: JSON.parse(stdout) as Printed, arrays };
  } finally {
    await rm(cwd, { recursive: true, force: true });
  }
}
