import { Option, type Command } from 'commander';
import { InputError } from '../../domain/errors.ts';
import type { WorkerOptions } from '../../server/config.ts';
import { shutdownRequested } from '../shutdown.ts';

export function register(program: Command): void {
  program
    .command('worker')
    .description("run a server's simulations on this machine")
    .addOption(
      new Option('--server <url>', "the server's address")
        .env('PHASEDECK_SERVER')
        .makeOptionMandatory(),
    )
    .option('--token <token>', 'a worker token; safer in PHASEDECK_WORKER_TOKEN')
    .option('--slots <count>', 'how many runs to step at once (default: 1)')
    .option('--memory <size>', "the most that one run may allocate, such as the card's 8GiB")
    .action(work);
}

async function work(options: WorkerOptions): Promise<void> {
  const { readWorkerConfig } = await import('../../server/config.ts');
  const { logLevel, ...settings } = readWorkerConfig(options);
  const { WorkerPool } = await import('../../server/fleet/pool.ts');
  const { createLog } = await import('../../server/log.ts');
  const { workerProgram } = await import('../worker-program.ts');

  const program = await workerProgram();
  const pool = new WorkerPool({ ...settings, program, log: createLog(logLevel) });
  pool.firstJoin.then(
    () => console.log(`Working for ${settings.server}`),
    () => {},
  );
  const problem = await Promise.race([shutdownRequested(), pool.hopeless]);
  await pool.close();
  if (problem) throw new InputError(problem);
  process.exit(0);
}
