const SIGNIFICANT_RISE = 1e-4;
const MAX_DAMPING = 1000;
const RECOVERY = 0.98;

/**
 * The heat term is explicit, so a large weight can overshoot and make the design flicker. Each
 * rise of the objective halves the step, which then creeps back.
 */
export function nextDamping(
  damping: number,
  earlierObjective: number,
  { objective, power }: Record<'objective' | 'power', number>,
): number {
  const rose = objective - earlierObjective > SIGNIFICANT_RISE * (Math.abs(objective) + power);
  return rose ? Math.min(2 * damping, MAX_DAMPING) : Math.max(1, RECOVERY * damping);
}
