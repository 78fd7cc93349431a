import type { ModelDefinition } from '../definition.ts';
import { explainDivergence } from './advice.ts';
import { checkTwoPhase } from './check.ts';
import { describeTwoPhase } from './describe.ts';
import { TWO_PHASE_PRESETS } from './presets.ts';
import { twoPhaseSchema, type TwoPhaseSpec } from './schema.ts';

export const twoPhase: ModelDefinition<TwoPhaseSpec> = {
  id: 'two-phase',
  title: 'Two-phase flow',
  summary: 'Drops and bubbles: Cahn–Hilliard and Navier–Stokes, up to density ratio 1000.',
  citation:
    'Dadvand, Bagheri, Samkhaniani, Marschall and Wörner, Physics of Fluids 33, 053311 (2021)',
  dimensions: [1, 2, 3],
  schema: twoPhaseSchema,
  presets: TWO_PHASE_PRESETS,
  check: checkTwoPhase,
  describe: describeTwoPhase,
  divergence: explainDivergence,
};
