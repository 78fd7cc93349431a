import type { Params } from '../../../../domain/models/spectral-elements/schema.ts';
import { newJet, type Jet } from '../space/element-transform.ts';
import type { StripSpace } from '../space/strip-space.ts';
import { doubleWell } from './materials.ts';
import { perField, type FieldName, type PerField } from './system.ts';

const WAVE = 2 * Math.PI;

/** A factor cos(wave·s − phase) along one axis. */
const COSINE = { wave: WAVE, phase: 0 };
const SINE = { wave: WAVE, phase: Math.PI / 2 };
const ONE = { wave: 0, phase: 0 };

/** Park's manufactured solution: mean + amplitude · X(x) Y(y) cos(2πt). ω follows from C. */
const WAVES = {
  C: { mean: 0.5, amplitude: 0.5, x: COSINE, y: COSINE },
  u: { mean: 0, amplitude: 1, x: COSINE, y: SINE },
  v: { mean: 0, amplitude: -1, x: SINE, y: COSINE },
  p: { mean: 0, amplitude: 1, x: ONE, y: SINE },
};
const WAVE_FIELDS = ['C', 'u', 'v', 'p'] as const;

type Factor = typeof COSINE;
const valueOf = ({ wave, phase }: Factor, s: number) => Math.cos(wave * s - phase);
const slopeOf = ({ wave, phase }: Factor, s: number) => -wave * Math.sin(wave * s - phase);

/** −ε²∇²C is this times C − ½. */
const stiffnessOf = (epsilon: number) => 2 * (WAVE * epsilon) ** 2;
const potentialOf = (C: number, epsilon: number) =>
  doubleWell.first(C) + stiffnessOf(epsilon) * (C - 0.5);

export function exactField(
  name: FieldName,
  time: number,
  epsilon: number,
): (x: number, y: number) => number {
  if (name === 'omega') {
    const C = exactField('C', time, epsilon);
    return (x, y) => potentialOf(C(x, y), epsilon);
  }
  const wave = WAVES[name];
  const amplitude = wave.amplitude * valueOf(COSINE, time);
  return (x, y) => wave.mean + amplitude * valueOf(wave.x, x) * valueOf(wave.y, y);
}

/** The exact solution's derivatives, from which the equations' source terms follow. */
export class ExactJets {
  private readonly jets: PerField<Jet>;

  constructor(private readonly space: StripSpace) {
    this.jets = perField(() => newJet(space.points));
  }

  /** On one element of the strip that starts at `start`. Valid until the next call. */
  on(element: number, start: number, { dt, epsilon }: Params): PerField<Jet> {
    const { mesh, rules, t } = this.space;
    const [column, row] = [element % mesh.x.elements, Math.floor(element / mesh.x.elements)];
    const xs = rules.space.points.map((xi) => mesh.x.position(column, xi));
    const ys = rules.space.points.map((xi) => mesh.y.position(row, xi));
    const times = rules.time.points.map((xi) => start + dt * t.position(0, xi));
    const pulse = times.map((time) => valueOf(COSINE, time));
    const pulseRate = times.map((time) => dt * slopeOf(COSINE, time));

    for (const name of WAVE_FIELDS) {
      const [wave, jet] = [WAVES[name], this.jets[name]];
      let i = 0;
      for (const y of ys) {
        const [Y, Yy] = [wave.amplitude * valueOf(wave.y, y), wave.amplitude * slopeOf(wave.y, y)];
        for (const x of xs) {
          const [X, Xx] = [valueOf(wave.x, x), slopeOf(wave.x, x)];
          for (let k = 0; k < times.length; k++, i++) {
            jet.value[i] = wave.mean + X * Y * pulse[k];
            jet.t[i] = X * Y * pulseRate[k];
            jet.x[i] = Xx * Y * pulse[k];
            jet.y[i] = X * Yy * pulse[k];
            jet.xx[i] = -(wave.x.wave ** 2) * X * Y * pulse[k];
            jet.yy[i] = -(wave.y.wave ** 2) * X * Y * pulse[k];
          }
        }
      }
    }
    this.derivePotential(epsilon);
    return this.jets;
  }

  private derivePotential(epsilon: number): void {
    const { C, omega } = this.jets;
    C.value.forEach((c, i) => {
      const slope = doubleWell.second(c) + stiffnessOf(epsilon);
      omega.value[i] = potentialOf(c, epsilon);
      omega.x[i] = slope * C.x[i];
      omega.y[i] = slope * C.y[i];
      omega.xx[i] = slope * C.xx[i] + doubleWell.third(c) * C.x[i] ** 2;
      omega.yy[i] = slope * C.yy[i] + doubleWell.third(c) * C.y[i] ** 2;
    });
  }
}
