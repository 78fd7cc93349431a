/**
 * The orthonormal eigenvectors of the second difference along a line of N cells.
 * - `cosine` (DCT-II): cell values with no gradient at the walls.
 * - `sine` (DST-II): cell values that vanish at the walls.
 * - `face-sine` (DST-I): face values that vanish at the walls, which are faces 0 and N.
 * - `periodic` (Hartley): cell or face values with no walls.
 */
export type Basis = 'cosine' | 'sine' | 'face-sine' | 'periodic';

/**
 * Every basis is one complex Fourier transform Z of the reordered line, followed by
 * X[k] = weight[k] Z[k] + conj(weight[k]) Z[N - k]. `sine` is `cosine` of the line
 * with alternating signs, which reverses the modes. `face-sine` is `cosine` of its differences.
 */
export function modeWeight(basis: Basis, length: number, mode: number): [number, number] {
  if (basis === 'periodic') return [0.5 / Math.sqrt(length), 0.5 / Math.sqrt(length)];
  const angle = (Math.PI * mode) / (2 * length);
  let size = 0.5 * Math.sqrt((mode === 0 ? 1 : 2) / length);
  if (basis === 'face-sine') size = mode === 0 ? 0 : size / (2 * Math.sin(angle));
  return [size * Math.cos(angle), -size * Math.sin(angle)];
}

/** The eigenvalue of minus the second difference, at unit spacing. */
export function modeEigenvalue(basis: Basis, length: number, mode: number): number {
  const halfWaves = { cosine: mode, sine: length - mode, 'face-sine': mode, periodic: 2 * mode };
  return 4 * Math.sin((Math.PI * halfWaves[basis]) / (2 * length)) ** 2;
}
