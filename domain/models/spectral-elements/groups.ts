import type { Params } from './schema.ts';

/** The factor on ω∇C in the momentum equation. */
export function capillarity({ reynolds, capillary }: Params): number {
  return 1 / (reynolds * capillary);
}

/** The downward acceleration of a body in a vacuum. */
export function freeFall(params: Params): number {
  return capillarity(params) * params.bond * params.gravity;
}
