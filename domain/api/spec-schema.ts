import { z } from 'zod';
import { MODELS } from '../models/registry.ts';

/** What a spec may look like as a user writes it. Formulas and stability limits go beyond it. */
export function specJsonSchema() {
  const anySpec = z.union(MODELS.map((model) => model.schema)).meta({ title: 'Phasedeck spec' });
  return { ...z.toJSONSchema(anySpec, { io: 'input', unrepresentable: 'any' }) };
}
