import type { RunResult } from '../../../gpu-workers/run/run-spec.ts';
import { percentChange } from '../../compare.ts';

export const FIRST_ORDER = { 'params.advection': 'upwind1' };

/** The paper's five equations, as changes to its proposed one. */
export const EQUATIONS = {
  'advection only': { 'params.mobility': 'none', 'params.conserveMass': false },
  'M = 1': { 'params.mobility': 'constant' },
  'M = φ², no anti-curvature': { 'params.antiCurvature': false },
  'M = 1 − φ²': { 'params.mobility': 'standard' },
  'M = φ²': {},
};

export function areaChange({ samples }: RunResult, time = Infinity): number {
  const sample = samples.findLast((it) => it.time <= time + 1e-9)!;
  return percentChange(samples[0].values.area, sample.values.area);
}
