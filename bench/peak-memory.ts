// A child process for memory benchmarks: takes one step of a preset with overrides, given as its
// arguments, and sends back the sample and its peak resident bytes.
import type { Sample } from '../domain/run-plan.ts';
import { presetSpec } from '../gpu-workers/run/run-spec.ts';
import { Simulation } from '../gpu-workers/run/simulation.ts';

export type PeakMemory = Sample & { bytes: number };

const [preset, overrides] = process.argv.slice(2);
const simulation = await Simulation.create(presetSpec(preset, JSON.parse(overrides)));
await simulation.advance(1);
const sample = await simulation.sample();
process.send?.({ ...sample, bytes: process.resourceUsage().maxRSS * 1024 } satisfies PeakMemory);
