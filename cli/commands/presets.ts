import type { Command } from 'commander';
import { MODELS, PRESETS, presetNamed } from '../../domain/models/registry.ts';
import { parseSpec } from '../../domain/spec/parse.ts';

export function register(program: Command): void {
  program
    .command('presets')
    .description("list the presets, or print one's spec as JSON")
    .argument('[name]', 'the preset to print')
    .action((name?: string) => {
      console.log(name ? JSON.stringify(parseSpec(presetNamed(name).spec), null, 2) : listing());
    });
}

function listing(): string {
  const width = Math.max(...PRESETS.map(({ name }) => name.length));
  return MODELS.map((model) => {
    const lines = model.presets.map((it) => `  ${it.name.padEnd(width)}  ${it.description}`);
    return [`${model.id}: ${model.title}`, ...lines].join('\n');
  }).join('\n\n');
}
