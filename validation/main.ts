// npm run validate [-- NAME...]: runs the cases whose names start so, then rewrites docs/validation.md.
import { parseArgs } from 'node:util';
import { messageOf } from '../domain/errors.ts';
import { formatNumber } from '../domain/format-number.ts';
import { probeAdapter } from '../gpu-workers/webgpu/adapters.ts';
import { passes, type ValidationCase } from './check.ts';
import { discover } from './discover.ts';
import { describeExpected, writePage } from './page.ts';
import { loadResult, saveResult } from './results.ts';

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { missing: { type: 'boolean' }, list: { type: 'boolean' }, page: { type: 'boolean' } },
});
const { all, chosen } = await discover<ValidationCase>(
  new URL('cases/', import.meta.url),
  positionals,
);
const wanted = chosen.filter(({ name }) => !flags.page && !(flags.missing && loadResult(name)));
if (flags.list) {
  console.log(wanted.map(({ name }) => name).join('\n'));
  process.exit(0);
}

const adapter = await probeAdapter();
let passed = 0;
let failed = 0;

for (const { name, run } of wanted) {
  console.log(`\n${name}`);
  const start = performance.now();
  try {
    const result = await run();
    if ('skipped' in result) {
      console.log(`  skipped: ${result.skipped}`);
      continue;
    }
    for (const check of result.checks) {
      const verdict = check.knownGap ? 'gap ' : passes(check) ? 'ok  ' : 'FAIL';
      console.log(
        `  ${verdict} ${check.case}, ${check.quantity}: ${formatNumber(check.ours, 6)} (${describeExpected(check)})`,
      );
      if (verdict === 'FAIL') failed++;
      else if (!check.knownGap) passed++;
    }
    saveResult(name, adapter.name, result);
    console.log(`  ${Math.round((performance.now() - start) / 1000)} s`);
  } catch (error) {
    console.log(`  FAIL ${messageOf(error)}`);
    failed++;
  }
}

await writePage(all.map(({ name }) => name));
console.log(`\n${passed} passed, ${failed} failed`);
process.exit(failed > 0 ? 1 : 0);
