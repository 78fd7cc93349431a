import { presetNamed } from '../../domain/models/registry.ts';
import type { Diagnostics } from '../../domain/models/definition.ts';
import type { Sample } from '../../domain/run-plan.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { RunLoop, type Outcome } from './run-loop.ts';
import type { SimulationOptions } from './simulation.ts';

export interface RunResult {
  spec: Spec;
  outcome: Outcome;
  samples: Sample[];
  last: Diagnostics;
  fields: Record<string, Float32Array>;
}

/** A preset with `--set`-style overrides: `{ 'grid.cells': [64, 64], stop: { steps: 10 } }`. */
export function presetSpec(name: string, overrides: Record<string, unknown> = {}): Spec {
  return withOverrides(presetNamed(name).spec, overrides);
}

/** Runs a spec to its stop rule in this process, and returns its samples and final fields. */
export async function runSpec(spec: Spec, options: SimulationOptions = {}): Promise<RunResult> {
  const samples: Sample[] = [];
  const loop = await RunLoop.open(
    { spec },
    { ...options, report: (it) => void (it.type === 'sample' && !it.diverged && samples.push(it)) },
  );
  try {
    const outcome = await loop.run();
    const fields: RunResult['fields'] = {};
    await loop.inspect(async (simulation) => {
      for (const { name } of simulation.description.fields) {
        fields[name] = await simulation.readField(name);
      }
    });
    return { spec, outcome, samples, last: samples.at(-1)?.values ?? {}, fields };
  } finally {
    await loop.dispose();
  }
}

/** As `runSpec`, for a preset. A failed run throws. */
export async function runPreset(
  name: string,
  overrides: Record<string, unknown> = {},
  options: SimulationOptions = {},
): Promise<RunResult> {
  const result = await runSpec(presetSpec(name, overrides), options);
  if (result.outcome.status === 'failed') throw new Error(`${name}: ${result.outcome.reason}`);
  return result;
}
