import type { TopologyParams } from '../../../../domain/models/topology/schema.ts';
import type { Grid } from '../../../../domain/spec/grid.ts';
import { readTotals } from '../../../numerics/reduce.ts';
import { wgsl } from '../../../webgpu/kernel.ts';
import type { Workspace } from '../workspace.ts';

const SOURCE = ['../flow/products.wgsl', 'totals.wgsl'].map((it) => wgsl(import.meta.url, it));

const TOTALS = {
  power: 'sum',
  work: 'sum',
  perimeter: 'sum',
  stabilisation: 'sum',
  phase: 'sum',
  squaredChange: 'sum',
  pressure: 'sum',
  temperature: 'sum',
  squaredTemperature: 'sum',
  heatCarriedOut: 'sum',
  divergence: 'max',
  lowest: 'min',
  highest: 'max',
} as const;

export type Totals = Record<keyof typeof TOTALS, number>;

export function totalsReader(workspace: Workspace): () => Promise<Totals> {
  const { gpu, grid, uniforms, force, prescribed } = workspace;
  const RUN = gpu.shape.valuesPerInvocation / 2;
  const runs = Math.ceil(grid.cellCount / RUN);
  const partials = workspace.buffer('totals', runs * Object.keys(TOTALS).length);
  const states = (['phi', 'increment', 'flow', 'temperature'] as const).map((name) => [
    name,
    workspace.state(name),
  ]);
  const sum = workspace
    .kernel(SOURCE, 'sumRun', { RUN })
    .bind({ ...uniforms, ...Object.fromEntries(states), force, prescribed, partials }, runs);
  return () => {
    sum();
    return readTotals(gpu, partials, TOTALS);
  };
}

export function diagnosticsFrom(totals: Totals, params: TopologyParams, grid: Grid) {
  const { gamma, beta, epsilon, heatWeight, heatObjective } = params;
  const integral = (name: keyof Totals) => totals[name] * grid.cellVolume;
  const power = integral('power');
  const excess = integral('phase') - params.volumeFraction * grid.volume;
  const designEnergy =
    power - integral('work') + gamma * integral('perimeter') + (beta / 2) * excess ** 2;
  const energy = designEnergy + integral('squaredTemperature') / 2;
  const meanTemperature = totals.temperature / grid.cellCount;
  const heatRemoved = integral('heatCarriedOut');
  const heatCost = heatObjective === 'heat-removal' ? -heatRemoved : meanTemperature;
  return {
    energy,
    modifiedEnergy: energy + (gamma / (4 * epsilon)) * integral('stabilisation'),
    designEnergy,
    objective: designEnergy + heatWeight * heatCost,
    power,
    volumeFraction: totals.phase / grid.cellCount,
    meanTemperature,
    heatRemoved,
    divergence: totals.divergence,
    min: totals.lowest,
    max: totals.highest,
  };
}
