// npm run bench [-- NAME...] [--write]: runs the benchmarks whose names start so.
import { spawnSync } from 'node:child_process';
import { parseArgs } from 'node:util';
import { messageOf } from '../domain/errors.ts';
import { probeAdapter } from '../gpu-workers/webgpu/adapters.ts';
import { discover } from '../validation/discover.ts';
import { meetsBound, type Benchmark } from './benchmark.ts';
import { describeMeasurement, describeMachine, saveResult, writePage } from './page.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, list: { type: 'boolean' }, one: { type: 'string' } },
});
const { all, chosen } = await discover<Benchmark>(new URL('cases/', import.meta.url), positionals);
if (flags.list) {
  console.log(chosen.map(({ name }) => name).join('\n'));
  process.exit(0);
}

/** Answers whether every bound is met. */
async function measure({ name, run }: Benchmark): Promise<boolean> {
  try {
    const result = await run();
    if ('skipped' in result) {
      console.log(`  skipped: ${result.skipped}`);
      return true;
    }
    for (const row of result) console.log(`  ${describeMeasurement(row)}`);
    if (flags.write) saveResult(name, { machine, rows: result });
    return result.every(meetsBound);
  } catch (error) {
    console.log(`  FAILED: ${messageOf(error)}`);
    return false;
  }
}

const machine = describeMachine(await probeAdapter());
const one = all.find(({ name }) => name === flags.one);
if (one) process.exit((await measure(one)) ? 0 : 1);

console.log(machine);
// Each gets a process, as a `phasedeck run` does: llvmpipe's threads are chosen for the first run.
const missed = chosen.filter(({ name }) => {
  console.log(`\n${name}`);
  const command = [...process.execArgv, ...process.argv.slice(1), '--one', name];
  return spawnSync(process.execPath, command, { stdio: 'inherit' }).status !== 0;
}).length;

if (flags.write) await writePage(all.map(({ name }) => name));
console.log(missed > 0 ? `\n${missed} failed or missed a bound` : '\nEvery bound is met');
process.exit(missed > 0 ? 1 : 0);
