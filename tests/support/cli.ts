import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command, which `npm test` brings up to date first. */
export const CLI = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

type Word = string | Record<string, string>;

/** Runs a program to its end. An object among the arguments adds to its environment. */
export function execute(program: string, ...words: Word[]) {
  const env = Object.assign({}, process.env, ...words.filter((it) => typeof it === 'object'));
  const args = words.filter((it) => typeof it === 'string');
  return new Promise<{ status: number | string; stdout: string; stderr: string }>((resolve) => {
    execFile(program, args, { env }, (error, stdout, stderr) =>
      resolve({ status: error ? (error.code ?? error.signal!) : 0, stdout, stderr }),
    );
  });
}

export const phasedeck = (...words: Word[]) => execute(process.execPath, CLI, ...words);

/** What a program printed. Throws its complaint if it failed. */
export async function outputOf(ending: ReturnType<typeof execute>): Promise<string> {
  const { status, stdout, stderr } = await ending;
  if (status === 0) return stdout;
  throw new Error(`it ended with status ${status}: ${stderr}`);
}
