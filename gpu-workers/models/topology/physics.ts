import { isHeatSteady, type TopologyParams } from '../../../domain/models/topology/schema.ts';
import type { Grid } from '../../../domain/spec/grid.ts';
import type { UniformValues } from '../../webgpu/uniforms.ts';

/** The uniform block of `physics.wgsl`. Switches are 0 or 1. */
export const PHYSICS_LAYOUT = {
  viscosity: 'vec2f',
  conductivity: 'vec2f',
  density: 'vec2f',
  heatCapacity: 'vec2f',
  h: 'f32',
  volume: 'f32',
  dt: 'f32',
  gamma: 'f32',
  epsilon: 'f32',
  xi: 'f32',
  implicitness: 'f32',
  alphaMax: 'f32',
  alphaFixed: 'f32',
  inverseConvexity: 'f32',
  heatWeight: 'f32',
  heatExchange: 'f32',
  solidTemperature: 'f32',
  isSteady: 'u32',
  insulatedInlets: 'u32',
  maximisesRemoval: 'u32',
} as const;

/** θ: Crank–Nicolson for linear drag, backward Euler for convex. */
export function implicitness({ interpolation }: TopologyParams): number {
  return interpolation === 'linear' ? 0.5 : 1;
}

export function physicsValues(
  params: TopologyParams,
  { h, volume }: Grid,
): UniformValues<typeof PHYSICS_LAYOUT> {
  const { dt, gamma, epsilon, xi, alphaMax, heatWeight, heatExchange, solidTemperature } = params;
  return {
    ...{ h, volume, dt, gamma, epsilon, xi, alphaMax, heatWeight, heatExchange, solidTemperature },
    viscosity: [params.viscositySolid, params.viscosityFluid],
    conductivity: [params.conductivitySolid, params.conductivityFluid],
    density: [params.densitySolid, params.densityFluid],
    heatCapacity: [params.heatCapacitySolid, params.heatCapacityFluid],
    implicitness: implicitness(params),
    alphaFixed: params.alphaFixed,
    inverseConvexity: params.interpolation === 'convex' ? 1 / params.convexity : 0,
    isSteady: Number(isHeatSteady(params)),
    insulatedInlets: Number(params.insulatedInlets),
    maximisesRemoval: Number(params.heatObjective === 'heat-removal'),
  };
}
