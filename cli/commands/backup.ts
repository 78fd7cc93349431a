import { createReadStream, statSync } from 'node:fs';
import type { Command } from 'commander';
import { InputError } from '../../domain/errors.ts';
import { withServer } from '../remote.ts';
import { saveFile } from '../save-file.ts';

/** A backup holds password hashes and the key that signs cookies. */
const OWNER_ONLY = 0o600;

async function backUpDirectory(path: string, data?: string): Promise<void> {
  const { existingInstallation, withStores } = await import('../../server/backup/offline.ts');
  const { backupStream } = await import('../../server/backup/backup.ts');
  await withStores(existingInstallation(data), { purpose: 'phasedeck backup' }, (stores) =>
    saveFile(path, () => backupStream(stores), OWNER_ONLY),
  ).catch((error: unknown) => {
    if (!(error instanceof InputError) || !error.message.includes('already in use')) throw error;
    throw new InputError(`${error.message.split(';')[0]}; back it up with --server URL instead`);
  });
}

async function backup(path: string, { data, server }: { data?: string; server?: string }) {
  if (server === undefined) await backUpDirectory(path, data);
  else {
    await withServer(server, (client, stream) =>
      saveFile(path, () => stream(client.url.downloadBackup()), OWNER_ONLY),
    );
  }
  console.log(`saved ${path}`);
}

async function restore(path: string, { data }: { data?: string }) {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) {
    throw new InputError(`cannot read ${path}: there is no such file`);
  }
  const { readConfig } = await import('../../server/config.ts');
  const { withStores } = await import('../../server/backup/offline.ts');
  const { restoreBackup } = await import('../../server/backup/restore.ts');
  const config = readConfig({ data });
  const { sessions, members } = await withStores(
    config,
    { purpose: 'phasedeck restore', exclusive: true },
    (stores) => restoreBackup(stores, createReadStream(path)),
  );
  const target = `${config.databaseUrl ? 'PostgreSQL and ' : ''}${config.dataDirectory}`;
  console.log(`restored into ${target} (sessions: ${sessions}, members: ${members})`);
}

export function register(program: Command): void {
  program
    .command('backup')
    .description('save a whole installation to one file')
    .argument('<file.tar.gz>')
    .option('--data <dir>', 'the data directory, of a stopped server or of a cluster')
    .option('--server <url>', "a running server; an owner's token comes from PHASEDECK_TOKEN")
    .action(backup);

  program
    .command('restore')
    .description('load a backup into an empty data directory, and into DATABASE_URL if it is set')
    .argument('<file.tar.gz>')
    .option('--data <dir>', 'the data directory')
    .action(restore);
}
