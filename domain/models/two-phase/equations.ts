import type { Physics } from './physics.ts';

const tex = String.raw;

const POTENTIAL = tex`c^3 - c - \varepsilon^2 \nabla^2 c`;
const CURVATURE = tex`\kappa = \nabla \cdot \frac{\nabla c}{|\nabla c|}`;
const STRENGTH = tex`\frac{3\sigma}{2\sqrt{2}\,\varepsilon}`;

const FORCES = {
  curvature: tex`-\sigma \kappa \, \nabla \frac{3c - c^3}{4}`,
  potential: tex`${STRENGTH} (${POTENTIAL}) \nabla c`,
  paper: tex`${STRENGTH} \left(2(${POTENTIAL}) + \varepsilon W \kappa\right) \nabla c`,
};

export function equationsOf(physics: Physics): string[] {
  const rate = physics.flow ? tex`\partial_t c + \nabla \cdot (\mathbf{u} c)` : tex`\partial_t c`;
  const flow = [
    tex`\rho \frac{D\mathbf{u}}{Dt} = -\nabla p + \nabla \cdot \mu (\nabla \mathbf{u} + \nabla \mathbf{u}^T) + \mathbf{f}`,
    tex`\mathbf{f} = ${FORCES[physics.force]} + (\rho - \rho_a) \mathbf{g}`,
    tex`\nabla \cdot \mathbf{u} = 0, \quad ${CURVATURE}`,
  ];
  return [...interfaceEquations(physics, rate), ...(physics.flow ? flow : [])];
}

function interfaceEquations(physics: Physics, rate: string): string[] {
  if (physics.interface === 'allen-cahn') {
    return [
      tex`${rate} = D c^2 \left(\frac{c - c^3}{\varepsilon^2} + \nabla^2 c - |\nabla c| \kappa\right) + \beta \, |1 - c^2|`,
    ];
  }
  const diffusion =
    physics.mobility === 'constant'
      ? tex`D \nabla^2 \phi`
      : tex`\nabla \cdot D (1 - c^2) \nabla \phi`;
  const counterTerm = tex` + \varepsilon W \kappa, \quad W \approx \frac{1 - c^2}{\sqrt{2}}`;
  return [
    `${rate} = ${diffusion}`,
    tex`\phi = ${POTENTIAL}${physics.interface === 'advected' ? counterTerm : ''}`,
  ];
}
