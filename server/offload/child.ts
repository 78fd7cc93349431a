// The child process of `offload`.
import { InputError, type Problem } from '../../domain/errors.ts';
import { JOBS, type JobName } from './jobs.ts';

export type Outcome =
  | { result: unknown }
  | { problems: Problem[] }
  /** An error's `code` does not survive the journey by itself. */
  | { error: Error; code?: string };

async function outcomeOf(name: JobName, input: never): Promise<Outcome> {
  try {
    return { result: await (await JOBS[name].load())(input) };
  } catch (error) {
    if (error instanceof InputError) return { problems: error.problems };
    return { error: error as Error, code: (error as NodeJS.ErrnoException).code };
  }
}

process.once('message', async ({ name, input }: { name: JobName; input: never }) => {
  process.send?.(await outcomeOf(name, input), () => process.exit());
});
