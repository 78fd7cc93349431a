import { choice, quantity, toggle } from '../../spec/values.ts';

export const MATERIALS = ['free', 'solid', 'fluid'] as const;
export type Material = (typeof MATERIALS)[number];
export const MATERIAL_LABELS = { free: 'Free to design', solid: 'Solid', fluid: 'Fluid' };

const positive = { above: 0, max: 1e12 };
const nonNegative = { min: 0, max: 1e12 };

const design = {
  volumeFraction: quantity(0.5, {
    title: 'Fluid fraction',
    description: 'The share of the domain that the channels may fill.',
    symbol: 'V_0/|\\Omega|',
    group: 'Design',
    range: { above: 0, max: 1 },
    slider: { min: 0.05, max: 0.95 },
  }),
  heatWeight: quantity(0, {
    title: 'Cooling weight',
    description: 'How much pumping power a better heat objective is worth. At 0, heat is ignored.',
    symbol: 'W',
    group: 'Design',
    range: nonNegative,
    slider: { min: 0, max: 20 },
  }),
  gamma: quantity(0.1, {
    title: 'Perimeter weight',
    description: 'Larger values give fewer and smoother walls.',
    symbol: '\\gamma',
    group: 'Design',
    range: nonNegative,
    slider: { min: 0.001, max: 10, log: true },
  }),
  beta: quantity(10, {
    title: 'Volume weight',
    description: 'How firmly the fluid fraction is held. At 0, the volume is free.',
    symbol: '\\beta',
    group: 'Design',
    range: nonNegative,
    slider: { min: 0.1, max: 1e7, log: true },
  }),
};

const flow = {
  alphaMax: quantity(10, {
    title: 'Drag of the solid',
    description: 'Its inverse permeability. Larger values let less fluid seep through.',
    symbol: '\\bar\\alpha',
    group: 'Flow',
    range: nonNegative,
    slider: { min: 1, max: 1e5, log: true },
  }),
  interpolation: choice(['linear', 'convex'], 'linear', {
    title: 'Drag interpolation',
    description: 'Convex drag lets grey cells pass flow, and finds lower optima.',
    labels: { linear: 'Linear', convex: 'Convex' },
    group: 'Flow',
  }),
  convexity: quantity(0.1, {
    title: 'Convex shape',
    description: 'Large values approach linear interpolation.',
    symbol: 'q',
    group: 'Flow',
    range: { min: 1e-3, max: 1e3 },
    advanced: true,
  }),
  alphaFixed: quantity('max(alphaMax, min(100*alphaMax, 20*viscosityFluid/h^2))', {
    title: 'Drag of fixed solid',
    description: 'Above that of designed solid, so that a thin obstacle holds.',
    group: 'Flow',
    range: nonNegative,
    advanced: true,
  }),
};

const heat = {
  heat: choice(['transient', 'steady'], 'transient', {
    title: 'Temperature',
    description: 'With a cooling weight above 0 it is always steady.',
    labels: { transient: 'Transient', steady: 'Steady' },
    group: 'Heat',
  }),
  heatObjective: choice(['mean-temperature', 'heat-removal'], 'mean-temperature', {
    title: 'Heat objective',
    labels: { 'mean-temperature': 'Lowest mean temperature', 'heat-removal': 'Most heat removed' },
    symbol: '\\Theta',
    group: 'Heat',
  }),
  heatExchange: quantity(0, {
    title: 'Heating by the solid',
    description: 'The rate at which solid pulls the temperature towards its own.',
    symbol: 'H',
    group: 'Heat',
    range: nonNegative,
  }),
  solidTemperature: quantity(1, {
    title: 'Temperature of the solid',
    symbol: 'T_s',
    group: 'Heat',
    range: { min: -1e9, max: 1e9 },
    advanced: true,
  }),
  brushHeat: quantity(1, {
    title: 'Painted heat source',
    description: 'Heat released per unit volume under the heat brush.',
    group: 'Heat',
    range: { min: -1e9, max: 1e9 },
  }),
  insulatedInlets: toggle(false, {
    title: 'Insulated inlets',
    description: 'Fluid enters at the temperature that it finds there, not at that of its port.',
    group: 'Heat',
    advanced: true,
  }),
};

function property(title: string, symbol: string, fallback: number | string) {
  return quantity(fallback, { title, symbol, group: 'Materials', range: positive, advanced: true });
}

const materials = {
  viscosityFluid: property('Viscosity of the fluid', '\\mu_f', 1),
  viscositySolid: property('Viscosity in the solid', '\\mu_s', 'viscosityFluid'),
  conductivityFluid: property('Conductivity of the fluid', 'K_f', 0.05),
  conductivitySolid: property('Conductivity of the solid', 'K_s', 'conductivityFluid'),
  densityFluid: property('Density of the fluid', '\\rho_f', 1),
  densitySolid: property('Density of the solid', '\\rho_s', 'densityFluid'),
  heatCapacityFluid: property('Heat capacity of the fluid', 'C_f', 1),
  heatCapacitySolid: property('Heat capacity of the solid', 'C_s', 'heatCapacityFluid'),
};

const maskMeta = { labels: MATERIAL_LABELS, group: 'Mask', advanced: true };

const mask = {
  maskBlack: choice(MATERIALS, 'solid', { title: 'Black in the mask', ...maskMeta }),
  maskWhite: choice(MATERIALS, 'free', { title: 'White in the mask', ...maskMeta }),
};

const numerics = {
  dt: quantity('4*h', {
    title: 'Time step',
    symbol: '\\Delta t',
    group: 'Numerics',
    range: { min: 1e-12, max: 1e12 },
  }),
  epsilon: quantity('0.4803*h', {
    title: 'Interface width',
    symbol: '\\varepsilon',
    group: 'Numerics',
    range: positive,
  }),
  xi: quantity(0.5, {
    title: 'Stabilisation',
    description: 'The modified energy falls for values of 0.5 and above.',
    symbol: '\\xi',
    group: 'Numerics',
    range: nonNegative,
    advanced: true,
  }),
  secondOrder: toggle(false, {
    title: 'Second order in time',
    description: 'Follows the path of the design accurately. Needs linear drag and a small step.',
    group: 'Numerics',
    advanced: true,
  }),
};

export const paramsShape = { ...design, ...flow, ...heat, ...materials, ...mask, ...numerics };
