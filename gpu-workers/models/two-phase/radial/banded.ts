/** Values in one `Row` of radial.wgsl. */
export const ROW_LENGTH = 6;

/** The LU factors of 1 + rate (ε²L² − 2L), where L is the radial Laplacian on rings of unit width. */
export function factorRelaxation(
  rings: number,
  innerRadius: number,
  rate: number,
  epsilon: number,
) {
  const laplacian = (ring: number, offset: number): number => {
    if (Math.abs(offset) > 1 || [ring, ring + offset].some((it) => it < 0 || it >= rings)) return 0;
    if (offset === 0) return -laplacian(ring, -1) - laplacian(ring, 1);
    return 1 + offset / (2 * (innerRadius + ring + 0.5));
  };
  const entry = (ring: number, offset: number) => {
    const squared = [-1, 0, 1].reduce(
      (sum, via) => sum + laplacian(ring, via) * laplacian(ring + via, offset - via),
      0,
    );
    return Number(offset === 0) + rate * (epsilon ** 2 * squared - 2 * laplacian(ring, offset));
  };

  const factors = new Float32Array(rings * ROW_LENGTH);
  // The two finished rows above, each as its pivot and the two entries to the right of it.
  let [above, twoAbove] = [
    [1, 0, 0],
    [1, 0, 0],
  ];
  for (let ring = 0; ring < rings; ring++) {
    const far = entry(ring, -2) / twoAbove[0];
    const near = (entry(ring, -1) - far * twoAbove[1]) / above[0];
    const pivot = entry(ring, 0) - far * twoAbove[2] - near * above[1];
    const upper = [entry(ring, 1) - near * above[2], entry(ring, 2)];
    factors.set([near, far, ...upper, 1 / pivot], ring * ROW_LENGTH);
    [above, twoAbove] = [[pivot, ...upper], above];
  }
  return factors;
}
