// The child process of the memory benchmark: takes one strip, and sends the peak resident bytes.
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../../gpu-workers/run/simulation.ts';

const simulation = await Simulation.create(
  presetSpec('spectral-falling-drop', JSON.parse(process.argv[2])),
);
await simulation.advance(1);
const { time, values } = await simulation.sample();
process.send?.({
  bytes: process.resourceUsage().maxRSS * 1024,
  acceleration: values.fallSpeed / time,
});
