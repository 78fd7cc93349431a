import type { Params } from '../../../../domain/models/spectral-elements/schema.ts';
import type { Wall } from '../space/axis.ts';
import type { Derivative, Jet } from '../space/element-transform.ts';

export const FIELD_NAMES = ['C', 'omega', 'u', 'v', 'p'] as const;
export type FieldName = (typeof FIELD_NAMES)[number];
export type PerField<Value> = Record<FieldName, Value>;

export function perField<Value>(make: (name: FieldName) => Value): PerField<Value> {
  return Object.fromEntries(FIELD_NAMES.map((name) => [name, make(name)])) as PerField<Value>;
}

/** `evolves`: the field has a time derivative, so its value at a strip's start is fixed. */
export const CONDITIONS: PerField<{ wall: Wall; evolves: boolean }> = {
  C: { wall: 'slope', evolves: true },
  omega: { wall: 'slope', evolves: false },
  u: { wall: 'value', evolves: true },
  v: { wall: 'value', evolves: true },
  p: { wall: 'free', evolves: false },
};

/** One summand of the linearised operator L: a coefficient times a derivative of an unknown. */
export interface Term {
  equation: number;
  /** Index into the system's `unknowns`. */
  unknown: number;
  derivative: Derivative;
}

/** A system at one element's quadrature points. */
export interface Linearisation {
  /** For each equation. */
  residuals: Float64Array[];
  /** For each equation: the factor on its residual, before squaring. */
  weights: Float64Array[];
  /** For each term. */
  coefficients: Float64Array[];
}

/** Equations that are solved together, as many as their unknowns. */
export interface System {
  title: string;
  unknowns: FieldName[];
  /** So many consecutive unknowns share a block of the preconditioner. */
  coupled: number;
  terms: Term[];
  /** The derivatives that `linearise` reads. */
  reads: Partial<PerField<Derivative[]>>;
  /** Time derivatives, in the jets and in the terms, are per strip: Δt times the physical ones. */
  linearise(jets: PerField<Jet>, params: Params, output: Linearisation): void;
}

/** Flattens the terms of each equation, each listed by unknown. */
export function termsOf(equations: Derivative[][][]): Term[] {
  return equations.flatMap((unknowns, equation) =>
    unknowns.flatMap((derivatives, unknown) =>
      derivatives.map((derivative) => ({ equation, unknown, derivative })),
    ),
  );
}
