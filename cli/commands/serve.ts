import type { Command } from 'commander';
import type { ConfigOptions } from '../../server/config.ts';
import { shutdownRequested } from '../shutdown.ts';

export function register(program: Command): void {
  program
    .command('serve')
    .description('serve the pages and the API, and run simulations on this machine')
    .option('--port <port>', 'the port to listen on, or 0 for any free one (default: 3000)')
    .option('--host <address>', 'the address to listen on (default: 127.0.0.1)')
    .option('--data <dir>', 'where everything is stored (default: .phasedeck)')
    .option('--public-url <url>', 'the address that people use, behind a proxy')
    .option('--slots <count>', 'how many runs this machine steps at once (default: 2)')
    .option('--disk-budget <size>', 'space for checkpoints and frames (default: 10GiB)')
    .option('--no-pages', 'serve only the API and the sockets')
    .option('--dev', 'compile the pages on demand, and reload them as they change')
    .action(serve);
}

async function serve({ pages, dev, ...options }: ConfigOptions & { pages: boolean; dev?: true }) {
  const { readConfig } = await import('../../server/config.ts');
  const config = readConfig(options);
  const { workerProgram } = await import('../worker-program.ts');
  const program = config.slots > 0 ? workerProgram() : undefined;
  const { startServer } = await import('../../server/start.ts');
  const server = await startServer({
    config,
    workerProgram: program,
    pages: !pages ? 'none' : dev ? 'development' : 'built',
  });
  const shutdown = shutdownRequested();

  console.log(`Phasedeck is ready at ${server.url}`);
  if (config.publicUrl) console.log(`People reach it at ${config.publicUrl}`);
  const claimUrl = await server.services.access.claimUrl(server.url);
  if (claimUrl) console.log(`To become its owner, open this one-time link: ${claimUrl}`);

  await shutdown;
  console.log('Stopping. Running runs will resume at the next start.');
  await server.close();
  process.exit(0);
}
