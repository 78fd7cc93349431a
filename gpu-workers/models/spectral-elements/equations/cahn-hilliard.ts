import { doubleWell, isMixed } from './materials.ts';
import { termsOf, type System } from './system.ts';

/**
 * ∂C/∂t + u·∇C − ∇·(M∇ω)/Pe = 0 and Ψ′(C) − ε²∇²C − ω = 0.
 * Newton's method linearises Ψ′; the mobility and the velocity lag.
 */
export const CAHN_HILLIARD: System = {
  title: 'Cahn–Hilliard',
  unknowns: ['C', 'omega'],
  coupled: 2,
  terms: termsOf([
    [
      ['t', 'x', 'y'],
      ['x', 'y', 'xx', 'yy'],
    ],
    [['value', 'xx', 'yy'], ['value']],
  ]),
  reads: {
    C: ['value', 't', 'x', 'y', 'xx', 'yy'],
    omega: ['value', 'x', 'y', 'xx', 'yy'],
    u: ['value'],
    v: ['value'],
  },

  linearise({ C, omega, u, v }, params, { residuals, weights, coefficients }) {
    const { dt, epsilon, peclet } = params;
    const isDegenerate = params.mobility === 'degenerate';
    const [transport, potential] = residuals;
    const [onCt, onCx, onCy, onOmegaX, onOmegaY, onOmegaXx, onOmegaYy] = coefficients;
    const [onC, onCxx, onCyy, onOmega] = coefficients.slice(7);
    for (let i = 0; i < transport.length; i++) {
      const c = C.value[i];
      const diffusivity = (isDegenerate ? Math.max(c * (1 - c), 0) : 1) / peclet;
      const diffusivitySlope = isDegenerate && isMixed(c) ? (1 - 2 * c) / peclet : 0;
      const advection = u.value[i] * C.x[i] + v.value[i] * C.y[i];
      const diffusion =
        diffusivity * (omega.xx[i] + omega.yy[i]) +
        diffusivitySlope * (C.x[i] * omega.x[i] + C.y[i] * omega.y[i]);
      transport[i] = C.t[i] / dt + advection - diffusion;
      potential[i] = doubleWell.first(c) - epsilon ** 2 * (C.xx[i] + C.yy[i]) - omega.value[i];
      onOmegaX[i] = -diffusivitySlope * C.x[i];
      onOmegaY[i] = -diffusivitySlope * C.y[i];
      onOmegaXx[i] = onOmegaYy[i] = -diffusivity;
      onC[i] = doubleWell.second(c);
    }
    onCt.fill(1 / dt);
    onCx.set(u.value);
    onCy.set(v.value);
    onCxx.fill(-(epsilon ** 2));
    onCyy.fill(-(epsilon ** 2));
    onOmega.fill(-1);
    for (const weight of weights) weight.fill(1);
  },
};
