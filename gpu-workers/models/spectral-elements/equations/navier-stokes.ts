import { capillarity, freeFall } from '../../../../domain/models/spectral-elements/groups.ts';
import type { Params } from '../../../../domain/models/spectral-elements/schema.ts';
import type { Derivative, Jet } from '../space/element-transform.ts';
import { isMixed, mixture } from './materials.ts';
import { termsOf, type Linearisation, type PerField, type System } from './system.ts';

const BALANCED_CONTINUITY_WEIGHT = 10;
const TERMS_PER_MOMENTUM = 9;
const ALL: Derivative[] = ['value', 't', 'x', 'y', 'xx', 'yy'];

/** The two momentum equations mirror each other. `first` counts the terms before each kind. */
const COMPONENTS = [
  { own: 'u', other: 'v', along: 'x', across: 'y', first: { own: 0, other: 6 } },
  { own: 'v', other: 'u', along: 'y', across: 'x', first: { own: 2, other: 0 } },
] as const;

/**
 * ρ(∂u/∂t + u·∇u) − ∇·μ(∇u + ∇uᵀ)/Re + ∇p − (ω∇C + Bo ρ g)/(Re Ca) = 0 and ∇·u = 0.
 * With ∇·u = 0 the stress term is μ∇²u + ∇μ·(∇u + ∇uᵀ). Newton's method linearises u·∇u.
 */
export const NAVIER_STOKES: System = {
  title: 'Navier–Stokes',
  unknowns: ['u', 'v', 'p'],
  coupled: 1,
  terms: termsOf([
    [ALL, ['value', 'x'], ['x']],
    [['value', 'y'], ALL, ['y']],
    [['x'], ['y']],
  ]),
  reads: { C: ['value', 'x', 'y'], omega: ['value'], u: ALL, v: ALL, p: ['x', 'y'] },

  linearise(jets, params, output) {
    lineariseMomentum(0, jets, params, output);
    lineariseMomentum(1, jets, params, output);
    const continuity = output.residuals[2];
    for (let i = 0; i < continuity.length; i++) continuity[i] = jets.u.x[i] + jets.v.y[i];
    for (const coefficient of output.coefficients.slice(2 * TERMS_PER_MOMENTUM))
      coefficient.fill(1);
    output.weights[2].fill(params.weights === 'balanced' ? BALANCED_CONTINUITY_WEIGHT : 1);
  },
};

function lineariseMomentum(
  equation: 0 | 1,
  jets: PerField<Jet>,
  params: Params,
  output: Linearisation,
): void {
  const { dt, densityRatio, viscosityRatio, reynolds } = params;
  const { along, across, first, ...names } = COMPONENTS[equation];
  const { C, omega, u, v, p, [names.own]: own, [names.other]: other } = jets;
  const terms = output.coefficients.slice(equation * TERMS_PER_MOMENTUM);
  const [onOwn, onT, onX, onY, onXx, onYy] = terms.slice(first.own);
  const [onOther, onOtherAlong] = terms.slice(first.other);
  const onAlong = along === 'x' ? onX : onY;
  const [ownAlong, ownAcross, otherAlong] = [own[along], own[across], other[along]];
  const [cAlong, cAcross, pAlong] = [C[along], C[across], p[along]];
  const [residual, weight] = [output.residuals[equation], output.weights[equation]];
  const pull = capillarity(params);
  const fall = along === 'y' ? freeFall(params) : 0;
  const isBalanced = params.weights === 'balanced';

  for (let i = 0; i < residual.length; i++) {
    const density = mixture(C.value[i], densityRatio);
    const viscosity = mixture(C.value[i], viscosityRatio) / reynolds;
    const viscositySlope = isMixed(C.value[i]) ? (1 - viscosityRatio) / reynolds : 0;
    const acceleration = own.t[i] / dt + u.value[i] * own.x[i] + v.value[i] * own.y[i];
    const stress =
      viscosity * (own.xx[i] + own.yy[i]) +
      viscositySlope * (2 * cAlong[i] * ownAlong[i] + cAcross[i] * (ownAcross[i] + otherAlong[i]));
    const tension = pull * omega.value[i] * cAlong[i];
    residual[i] = density * (acceleration + fall) - stress + pAlong[i] - tension;
    weight[i] = isBalanced ? 1 / Math.sqrt(density) : 1;

    onOwn[i] = density * ownAlong[i];
    onT[i] = density / dt;
    onX[i] = density * u.value[i] - viscositySlope * C.x[i];
    onY[i] = density * v.value[i] - viscositySlope * C.y[i];
    onAlong[i] -= viscositySlope * cAlong[i];
    onXx[i] = onYy[i] = -viscosity;
    onOther[i] = density * ownAcross[i];
    onOtherAlong[i] = -viscositySlope * cAcross[i];
  }
  terms[TERMS_PER_MOMENTUM - 1].fill(1);
}
