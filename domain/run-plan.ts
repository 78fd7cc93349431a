import { formatNumber } from './format-number.ts';
import type { Description, Diagnostics } from './models/definition.ts';
import { modelNamed } from './models/registry.ts';
import { holds, type Spec } from './spec/spec.ts';

export interface Position {
  step: number;
  time: number;
}

export interface Sample extends Position {
  values: Diagnostics;
}

export type StopCause = 'steps' | 'time' | 'converged' | 'condition';

const SAMPLES_PER_RUN = 100;

/** Steps until the first of the stop rule's step and time limits; Infinity without either. */
export function stepsLeft({ stop }: Spec, timeStep: number, { step, time }: Position): number {
  const byTime = Math.ceil(((stop.time ?? Infinity) - time) / timeStep - 1e-6);
  return Math.max(0, Math.min((stop.steps ?? Infinity) - step, byTime));
}

/** Samples fall on the multiples of this, so they depend on the spec and never on the clock. */
export function sampleInterval(spec: Spec, description: Description): number {
  const planned = stepsLeft(spec, description.timeStep, { step: 0, time: 0 });
  const even = Math.min(description.sampleInterval, Math.floor(planned / SAMPLES_PER_RUN));
  return spec.sampleEvery ?? Math.max(1, even);
}

/** Why a sample ends the run by its tolerance or its conditions, if it does. */
export function stopForSample(
  spec: Spec,
  { step, values }: Sample,
): { cause: StopCause; reason: string } | undefined {
  const { tolerance, when = [] } = spec.stop;
  const measure = modelNamed(spec.model).convergenceDiagnostic;
  if (tolerance !== undefined && measure && step > 0 && values[measure] < tolerance) {
    const reason = `converged, with ${measure} below the tolerance ${formatNumber(tolerance)}`;
    return { cause: 'converged', reason };
  }
  const met = when.find((condition) => holds(condition, values));
  return met && { cause: 'condition', reason: `${met.diagnostic} is ${met.is} ${met.value}` };
}

/** Why a sample shows that the run has blown up, if it does. */
export function divergenceIn(
  spec: Spec,
  { diagnostics }: Description,
  { values }: Sample,
): string | undefined {
  const broken = diagnostics.find((it) => !it.optional && !Number.isFinite(values[it.name]));
  const explained = modelNamed(spec.model).divergence?.(spec, values);
  return explained ?? (broken && `${broken.name} is no longer finite`);
}
