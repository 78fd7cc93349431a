// npm run bench [-- NAME...] [--write]: runs the benchmarks whose names start so.
import { parseArgs } from 'node:util';
import { messageOf } from '../domain/errors.ts';
import { openGpu } from '../gpu-workers/webgpu/adapters.ts';
import { discover } from '../validation/discover.ts';
import { meetsBound, type Benchmark } from './benchmark.ts';
import { describeMeasurement, describeMachine, saveResult, writePage } from './page.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { write: { type: 'boolean' }, list: { type: 'boolean' } },
});
const { all, chosen } = await discover<Benchmark>(new URL('cases/', import.meta.url), positionals);
if (flags.list) {
  console.log(chosen.map(({ name }) => name).join('\n'));
  process.exit(0);
}

const gpu = await openGpu();
gpu.dispose();
const machine = describeMachine(gpu.adapter);
console.log(machine);
let missed = 0;

for (const { name, run } of chosen) {
  console.log(`\n${name}`);
  try {
    const result = await run();
    if ('skipped' in result) {
      console.log(`  skipped: ${result.skipped}`);
      continue;
    }
    for (const row of result) console.log(`  ${describeMeasurement(row)}`);
    missed += result.filter((row) => !meetsBound(row)).length;
    if (flags.write) saveResult(name, { machine, rows: result });
  } catch (error) {
    console.log(`  FAILED: ${messageOf(error)}`);
    missed++;
  }
}

if (flags.write) await writePage(all.map(({ name }) => name));
console.log(missed > 0 ? `\n${missed} failed or missed a bound` : '\nEvery bound is met');
process.exit(missed > 0 ? 1 : 0);
