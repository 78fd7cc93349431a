import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command, which `npm test` brings up to date first. */
export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

/** Runs the command to its end. An object among the arguments adds to its environment. */
export function phasedeck(...words: (string | Record<string, string>)[]) {
  const env = Object.assign({}, process.env, ...words.filter((it) => typeof it === 'object'));
  const args = words.filter((it) => typeof it === 'string');
  return new Promise<{ status: number | string; stdout: string; stderr: string }>((resolve) => {
    execFile(process.execPath, [CLI, ...args], { env }, (error, stdout, stderr) =>
      resolve({ status: error?.code ?? 0, stdout, stderr }),
    );
  });
}
