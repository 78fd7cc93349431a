import { createHash } from 'node:crypto';
import {
  chmodSync,
  cpSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { CLI, ROOT, runOrExit, say } from './shell.js';

const NODE_SOURCES = ['cli', 'client', 'db', 'domain', 'gpu-workers', 'server'];
const PAGE_SOURCES = [
  'app',
  'client',
  'domain',
  'next.config.js',
  'postcss.config.js',
  'instrumentation-client.ts',
];

function filesUnder(path) {
  if (!existsSync(join(ROOT, path))) return [];
  if (statSync(join(ROOT, path)).isFile()) return [path];
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)));
}

/** Builds `folder` anew unless it was built from these very sources. */
function whenStale(folder, sources, build) {
  const hash = createHash('sha256');
  for (const file of [...sources, 'package-lock.json'].flatMap(filesUnder)) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  const digest = hash.digest('hex');
  const stamp = join(ROOT, folder, 'sources.sha256');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  build();
  writeFileSync(stamp, digest);
}

function runTool(script, ...args) {
  const env = { ...process.env, NEXT_TELEMETRY_DISABLED: '1', NODE_ENV: 'production' };
  runOrExit(process.execPath, [join(ROOT, 'node_modules', script), ...args], { env });
}

export function ensureBuilt() {
  whenStale('dist', [...NODE_SOURCES, 'tsconfig.build.json'], () => {
    say('compiling the server, workers and command');
    rmSync(join(ROOT, 'dist'), { recursive: true, force: true });
    runTool('typescript/bin/tsc', '-p', 'tsconfig.build.json');
    for (const file of NODE_SOURCES.flatMap(filesUnder).filter((it) => !it.endsWith('.ts'))) {
      cpSync(join(ROOT, file), join(ROOT, 'dist', file));
    }
    chmodSync(CLI, 0o755);
  });
  whenStale(process.env.PHASEDECK_NEXT_DIR || '.next', PAGE_SOURCES, () => {
    say('building the pages');
    runTool('next/dist/bin/next', 'build');
  });
}
