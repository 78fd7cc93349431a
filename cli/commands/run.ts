import type { Command } from 'commander';
import { formatNumber } from '../../domain/format-number.ts';
import { EXPORT_OPTION, THICKNESS_OPTION } from '../run/export-flags.ts';
import { prepareRun, type RunFlags } from '../run/prepare.ts';
import { superviseJob } from '../run/supervise.ts';

const collect = (value: string, earlier: string[] = []) => [...earlier, value];

export function register(program: Command): void {
  program
    .command('run')
    .description('run a preset or a spec without a server, and write its results')
    .argument('<preset|spec.json>')
    .requiredOption('--out <dir>', 'the folder for the results')
    .option('--set <path=value>', 'change a value of the spec; may be repeated', collect)
    .option(
      '--initial <field=file>',
      'start a field from an NPY or PNG file; may be repeated',
      collect,
    )
    .option('--shape <mesh>', 'fit the run to an STL or OBJ file')
    .option('--shape-unit <unit>', 'um, mm, cm, m or in: converts the mesh to millimetres')
    .option('--steps <n>', 'stop after so many steps, in place of the stop rule')
    .option('--until <time>', 'stop at this time, in place of the stop rule')
    .option(...EXPORT_OPTION)
    .option(...THICKNESS_OPTION)
    .action(async (source: string, flags: RunFlags) => {
      const { status, reason, steps, time, seconds, adapter } = await superviseJob(
        await prepareRun(source, flags),
      );
      if (status !== 'finished') {
        console.error(`The run ${status === 'failed' ? 'failed' : 'was interrupted'}: ${reason}`);
        process.exitCode = 1;
      }
      const progress = `${steps} steps to time ${formatNumber(time, 6)} in ${formatNumber(seconds, 3)} s`;
      console.log(`${status}: ${progress} on ${adapter}; results are in ${flags.out}`);
    });
}
