// A child process: runs a preset with overrides, writes its files into a folder and makes its
// report, as `phasedeck run` does, and then sends back its peak resident bytes.
import { writeResultFiles } from '../gpu-workers/exports/result-files.ts';
import { RunLoop } from '../gpu-workers/run/run-loop.ts';
import { presetSpec } from '../gpu-workers/run/run-spec.ts';

const [preset, overrides, out] = process.argv.slice(2);
const loop = await RunLoop.open(
  { spec: presetSpec(preset, JSON.parse(overrides)) },
  { report() {} },
);
const { status, reason } = await loop.run();
if (status !== 'finished') throw new Error(reason);
await loop.inspect(async (simulation) => {
  await writeResultFiles(simulation, out, { formats: ['3mf'] });
  await simulation.report();
});
process.send?.(process.resourceUsage().maxRSS * 1024);
