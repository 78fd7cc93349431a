import type { Command } from 'commander';
import { InputError } from '../../domain/errors.ts';

interface RecoverFlags {
  data?: string;
  email?: string;
  url?: string;
}

async function recover({ data, email, url }: RecoverFlags): Promise<void> {
  const { existingInstallation } = await import('../../server/backup/offline.ts');
  const { issueRecovery, RECOVERY_MINUTES } = await import('../../server/accounts/recovery.ts');
  const { dataDirectory, publicUrl, port } = existingInstallation(data);
  const site = url ?? publicUrl ?? `http://127.0.0.1:${port}`;
  if (!/^https?:\/\//.test(site) || !URL.canParse(site)) {
    throw new InputError(`--url must be an address such as http://127.0.0.1:3000, not "${site}"`);
  }
  const token = await issueRecovery(dataDirectory, email);
  console.error(
    `With the server running, open this link within ${RECOVERY_MINUTES} minutes to set a new email and password for ${email ?? 'the first owner'}:`,
  );
  console.log(new URL(`/recover#${token}`, site).href);
}

export function register(program: Command): void {
  program
    .command('recover')
    .description('print a one-time link that lets a locked-out owner or member back in')
    .option('--data <dir>', 'the data directory')
    .option('--email <address>', "whose account; by default the first owner's")
    .option('--url <url>', "the server's address, if it is not the default one")
    .action(recover);
}
