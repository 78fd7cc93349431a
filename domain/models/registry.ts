import { InputError } from '../errors.ts';
import type { Spec } from '../spec/spec.ts';
import { allenCahn } from './allen-cahn/definition.ts';
import type { Description, ModelDefinition, Preset } from './definition.ts';
import { scaffold } from './scaffold/definition.ts';
import { spectralElements } from './spectral-elements/definition.ts';
import { topology } from './topology/definition.ts';
import { twoPhase } from './two-phase/definition.ts';

export const MODELS: readonly ModelDefinition[] = [
  topology,
  twoPhase,
  scaffold,
  allenCahn,
  spectralElements,
];

export function modelNamed(name: unknown): ModelDefinition {
  const model = MODELS.find(({ id }) => id === name);
  if (model) return model;
  const allowed = MODELS.map(({ id }) => id).join(', ');
  throw new InputError([{ path: 'model', message: `must be one of ${allowed}` }]);
}

export function describeSpec(spec: Spec): Description {
  return modelNamed(spec.model).describe(spec);
}

export const PRESETS: readonly Preset[] = MODELS.flatMap((model) => model.presets);

export function presetNamed(name: string): Preset {
  const preset = PRESETS.find((it) => it.name === name);
  if (preset) return preset;
  const names = PRESETS.map((it) => it.name).join(', ');
  throw new InputError(`unknown preset "${name}"; the presets are ${names}`);
}
