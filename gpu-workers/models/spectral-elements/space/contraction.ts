/*
 * Sum factorisation. A contraction applies a small matrix along one axis of a tensor and moves
 * that axis to the other end, so that one contraction per axis restores the order of the axes.
 */

/** A dense matrix in row-major order. */
export interface Table {
  rows: number;
  columns: number;
  values: Float64Array;
}

export function tableOf(rows: number[][]): Table {
  return { rows: rows.length, columns: rows[0].length, values: Float64Array.from(rows.flat()) };
}

/** output[r][n] = Σ_c table[r][c] · input[n][c], for n below `count`. */
export function contract(
  { rows, columns, values }: Table,
  input: Float64Array,
  output: Float64Array,
  count: number,
): void {
  multiply(output, rows, count, columns, values, columns, 1, input, columns, 1, false);
}

/** The transpose of `contract`: output[n][c] = Σ_r input[r][n] · table[r][c]. */
export function contractTransposed(
  { rows, columns, values }: Table,
  input: Float64Array,
  output: Float64Array,
  count: number,
  accumulate = false,
): void {
  multiply(output, count, columns, rows, input, 1, count, values, 1, columns, accumulate);
}

/**
 * output[i][j] = Σ_k a(i, k) · b(j, k), where nearly all of a strip's time goes. It works on 3×3
 * blocks held in registers, which loads six values for nine products. A block that overhangs the
 * edge repeats its last row or column. `| 0` spares the compiler its overflow checks.
 */
// prettier-ignore
function multiply(
  output: Float64Array, rows: number, columns: number, depth: number,
  a: Float64Array, aStride: number, aStep: number,
  b: Float64Array, bStride: number, bStep: number,
  accumulate: boolean,
): void {
  for (let i = 0; i < rows; i += 3) {
    const i1 = i + 1 < rows ? 1 : 0, i2 = i + 2 < rows ? 2 : i1;
    const a1 = i1 * aStride, a2 = i2 * aStride;
    for (let j = 0; j < columns; j += 3) {
      const j1 = j + 1 < columns ? 1 : 0, j2 = j + 2 < columns ? 2 : j1;
      const b1 = j1 * bStride, b2 = j2 * bStride;
      const row0 = i * columns + j, row1 = row0 + i1 * columns, row2 = row0 + i2 * columns;
      let s00 = 0, s01 = 0, s02 = 0, s10 = 0, s11 = 0, s12 = 0, s20 = 0, s21 = 0, s22 = 0;
      let p = i * aStride, q = j * bStride;
      for (let k = depth; k > 0; k--) {
        const y0 = b[q], y1 = b[(q + b1) | 0], y2 = b[(q + b2) | 0];
        let x = a[p];
        s00 += x * y0; s01 += x * y1; s02 += x * y2;
        x = a[(p + a1) | 0];
        s10 += x * y0; s11 += x * y1; s12 += x * y2;
        x = a[(p + a2) | 0];
        s20 += x * y0; s21 += x * y1; s22 += x * y2;
        p = (p + aStep) | 0;
        q = (q + bStep) | 0;
      }
      if (accumulate) {
        s00 += output[row0]; s01 += output[row0 + j1]; s02 += output[row0 + j2];
        s10 += output[row1]; s11 += output[row1 + j1]; s12 += output[row1 + j2];
        s20 += output[row2]; s21 += output[row2 + j1]; s22 += output[row2 + j2];
      }
      output[row0] = s00; output[row0 + j1] = s01; output[row0 + j2] = s02;
      output[row1] = s10; output[row1 + j1] = s11; output[row1 + j2] = s12;
      output[row2] = s20; output[row2 + j1] = s21; output[row2 + j2] = s22;
    }
  }
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/** target += scale · source */
export function addScaled(target: Float64Array, scale: number, source: Float64Array): void {
  for (let i = 0; i < target.length; i++) target[i] += scale * source[i];
}

/** Views of `count` equal parts of an array. */
export function partsOf(values: Float64Array, count: number): Float64Array[] {
  const size = values.length / count;
  return Array.from({ length: count }, (_, part) =>
    values.subarray(part * size, (part + 1) * size),
  );
}
