/** φₖ(0.5) for k = 4 … 10. */
export const BUBBLE_VALUES = [
  0.11117382, 0.06577132, 0.01864442, -0.01030609, -0.01610561, -0.00714573, 0.00350332,
];

export const ERROR_NAMES = ['errorC', 'errorU', 'errorP'] as const;

/** The scheme's float64 errors of C, u and p on the manufactured solution. */
export interface ManufacturedErrors {
  elements: number;
  order: number;
  /** At t = 0.1 and at t = 3. */
  first: number[];
  last: number[];
  /** The allowed range, as factors on the values. */
  band: [number, number];
}

const QUARTER: [number, number] = [0.75, 1.25];
const TWOFOLD: [number, number] = [0.5, 2];

const row = (
  elements: number,
  order: number,
  first: number[],
  last: number[],
  band = QUARTER,
): ManufacturedErrors => ({ elements, order, first, last, band });

const BASE = row(4, 4, [8.69e-3, 2.3e-2, 1.41e-2], [1.07e-2, 5.15e-2, 2.3e-2]);

export const BY_ORDER = [
  BASE,
  row(4, 5, [1.12e-4, 1.2e-3, 5.38e-3], [3.75e-4, 4.72e-3, 6.88e-3]),
  row(4, 6, [8.85e-5, 5.37e-4, 2.72e-4], [1.21e-4, 7.99e-4, 5.87e-4]),
  row(4, 7, [1.47e-6, 2.05e-5, 5.08e-5], [2.21e-6, 4.48e-5, 8.68e-5]),
  row(4, 8, [1.47e-6, 4.81e-6, 4.76e-6], [2.53e-6, 4.97e-6, 6.49e-6], TWOFOLD),
  row(4, 9, [4.75e-8, 1.57e-7, 5.88e-7], [8.33e-8, 2.33e-7, 8.85e-7], TWOFOLD),
  row(4, 10, [5.74e-8, 2.09e-8, 5.06e-8], [1.1e-7, 3.05e-8, 2.31e-7], TWOFOLD),
];

export const BY_ELEMENTS = [
  row(2, 4, [4.45e-2, 0.196, 0.789], [6.16e-2, 0.341, 1.14], TWOFOLD),
  BASE,
  row(8, 4, [1.72e-4, 1.03e-3, 7.57e-4], [2.58e-4, 1.67e-3, 1.43e-3]),
  row(12, 4, [2.53e-5, 1.12e-4, 1.85e-4], [3.96e-5, 1.2e-4, 3.01e-4]),
  row(16, 4, [6.27e-6, 2.32e-5, 6.28e-5], [9.96e-6, 2.37e-5, 1.13e-4]),
];
