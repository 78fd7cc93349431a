import type { Command } from 'commander';
import { MAX_BUNDLE_BYTES } from '../../domain/api/limits.ts';
import { withServer } from '../remote.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import {
  EXPORT_OPTION,
  parseExportFlags,
  THICKNESS_OPTION,
  type ExportFlags,
} from '../run/export-flags.ts';
import { readInputFile } from '../run/input-files.ts';
import { superviseJob } from '../run/supervise.ts';
import { saveFile } from '../save-file.ts';

const SERVER = [
  '--server <url>',
  'a running server; the token comes from PHASEDECK_TOKEN',
] as const;

async function replay(
  path: string,
  { out, ...flags }: { out: string } & ExportFlags,
): Promise<void> {
  const { readBundle } = await import('../../domain/bundle/bundle.ts');
  const bundle = await readBundle(await readInputFile(path, MAX_BUNDLE_BYTES), path);
  const { spec, edits, step, versions } = bundle;
  const files = Object.fromEntries(bundle.uploads.map(({ file, bytes }) => [file.sha256, bytes]));
  const { status, reason, adapter } = await superviseJob({
    spec,
    files,
    out,
    exports: parseExportFlags(flags, describeSpec(spec)),
    log: { edits, step },
  });
  if (versions.adapter !== null && versions.adapter !== adapter) {
    console.error(`note: it was computed on ${versions.adapter}, so the last bits may differ`);
  }
  if (status !== 'finished') throw new Error(`the replay stopped early: ${reason}`);
  console.log(`replayed ${step} steps on ${adapter}; results are in ${out}`);
}

export function register(program: Command): void {
  const bundle = program
    .command('bundle')
    .description("export, import or replay a run's spec, edits and uploads");

  bundle
    .command('export')
    .description('save a run of a server as a bundle')
    .argument('<run-id>')
    .requiredOption(...SERVER)
    .requiredOption('--out <file>', 'the bundle to write')
    .action(async (runId: string, { server, out }: { server: string; out: string }) => {
      await withServer(server, (client, stream) =>
        saveFile(out, () => stream(client.url.exportBundle({ runId }))),
      );
      console.log(`saved ${out}`);
    });

  bundle
    .command('import')
    .description('make a session on a server from a bundle, and print its address')
    .argument('<bundle.zip>')
    .requiredOption(...SERVER)
    .action(async (path: string, { server }: { server: string }) => {
      const file = await readInputFile(path, MAX_BUNDLE_BYTES);
      const { id } = await withServer(server, (client) => client.importBundle({ file }));
      console.log(new URL(`/s/${id}`, server).href);
    });

  bundle
    .command('replay')
    .description('compute a bundle again without a server, and write its results as run does')
    .argument('<bundle.zip>')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option(...EXPORT_OPTION)
    .option(...THICKNESS_OPTION)
    .action(replay);
}
