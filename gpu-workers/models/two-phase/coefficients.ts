import { mixingEnergy, type Physics } from '../../../domain/models/two-phase/physics.ts';
import type { Uniforms, UniformValues } from '../../webgpu/uniforms.ts';

/**
 * The units in which the device works: one cell, and the run's first time step and larger density.
 * Values then sit well within float32 whether the user's drop measures microns or metres.
 */
export interface Scales {
  length: number;
  time: number;
  density: number;
}

export function scalesOf({ grid, dt, density }: Physics): Scales {
  return { length: grid.h, time: dt, density: Math.max(...density) };
}

export const speedUnit = ({ length, time }: Scales) => length / time;
export const pressureUnit = (scales: Scales) => scales.density * speedUnit(scales) ** 2;

/** The same physics in the device's units. */
export function rescaled(physics: Physics, scales: Scales): Physics {
  const { length, time, density } = scales;
  const perFluid = (pair: number[], unit: number): [number, number] => [
    pair[0] / unit,
    pair[1] / unit,
  ];
  return {
    ...physics,
    dt: physics.dt / time,
    epsilon: physics.epsilon / length,
    diffusivity: (physics.diffusivity * time) / length ** 2,
    sigma: physics.sigma / (pressureUnit(scales) * length),
    gravity: (physics.gravity * time ** 2) / length,
    density: perFluid(physics.density, density),
    viscosity: perFluid(physics.viscosity, pressureUnit(scales) * time),
  };
}

export const COEFFICIENT_LAYOUT = {
  dt: 'f32',
  /** The time from the middle of the last step to the middle of this one, over which c moves. */
  advectionStep: 'f32',
  /** Weights of this step's inertia and the last one's. */
  adamsBashforth: 'vec2f',
  epsilon: 'f32',
  diffusivity: 'f32',
  /** 1 in the advected-field model, and 0 in the standard one. */
  counterTerm: 'f32',
  gravity: 'f32',
  /** Drop, ambient. */
  density: 'vec2f',
  viscosity: 'vec2f',
  /** The capillary force's weights of κ, the standard potential and the counter term. */
  capillary: 'vec3f',
} as const;

export type Coefficients = Uniforms<typeof COEFFICIENT_LAYOUT>;

/** `physics` and `previousDt` are in the device's units. Before the first step, the latter is 0. */
export function coefficientsOf(
  physics: Physics,
  previousDt: number,
): UniformValues<typeof COEFFICIENT_LAYOUT> {
  const { dt, epsilon, diffusivity, gravity, density, viscosity, sigma } = physics;
  const lag = previousDt > 0 ? dt / (2 * previousDt) : 0;
  const strength = mixingEnergy(physics) / epsilon ** 2;
  const forces = {
    curvature: [-sigma, 0, 0],
    potential: [0, strength, 0],
    paper: [0, 2 * strength, strength],
  };
  return {
    dt,
    advectionStep: (dt + previousDt) / 2,
    adamsBashforth: [1 + lag, -lag],
    epsilon,
    diffusivity,
    counterTerm: Number(physics.interface === 'advected'),
    gravity,
    density,
    viscosity,
    capillary: forces[physics.force],
  };
}
