/** A signed distance in voxels as a field from 0 to 1, with the slope of the equilibrium profile. */
export function ramp(distance: number, epsilon: number): number {
  return Math.min(Math.max(0.5 + distance / (4 * Math.SQRT2 * epsilon), 0), 1);
}
