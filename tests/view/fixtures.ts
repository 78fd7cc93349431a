import { nonFiniteCode, patchSize } from '../../domain/frames/frame.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { resolveDisplay } from '../../domain/view/display.ts';

export const AREA = { x: 50, y: 20, width: 600, height: 400 };

/** A model with a design field, a signed field, labels and a velocity, on the unit box. */
export function describeGrid(cells, max = cells.map(() => 1)) {
  return {
    units: { length: '', time: '' },
    fieldGrid: { cells, min: cells.map(() => 0), max },
    fields: [
      { name: 'phi', title: 'Design', range: [0, 1] },
      { name: 'p', title: 'Pressure', unit: 'Pa', signed: true },
      { name: 'region', title: 'Region', categories: ['core', 'rim'] },
      ...['u', 'v', 'w'].map((name) => ({ name, title: name, signed: true })),
    ],
    surface: { field: 'phi', level: 0.5, inside: 'above', mask: 'below' },
    velocity: { fields: ['u', 'v', 'w'].slice(0, cells.length), style: 'arrows' },
    diagnostics: ['energy', 'mass', 'speed'].map((name) => ({ name, title: name })),
    plots: [['energy'], ['mass', 'speed']],
  };
}

export const displayOf = (cells, view = {}, max?) => resolveDisplay(describeGrid(cells, max), view);

/** Answers a request from functions of position, as a worker would from its fields. */
export function frameOf(gridSpec, request, fields) {
  const { min, spacing } = resolveGrid(gridSpec);
  const patches = request.map((patch) => {
    const { from, to, stride, bits } = patch;
    const [nx, ny, nz] = patchSize(patch);
    const centre = (index, axis) => {
      const first = from[axis] + index * stride;
      return min[axis] + (spacing[axis] * (first + Math.min(first + stride, to[axis]))) / 2;
    };
    const values = Array.from({ length: nx * ny * nz }, (_, at) =>
      fields[patch.field](
        ...[at % nx, Math.floor(at / nx) % ny, Math.floor(at / nx / ny)].map(centre),
      ),
    );
    const finite = values.filter(Number.isFinite);
    const low = finite.reduce((a, b) => Math.min(a, b));
    const high = finite.reduce((a, b) => Math.max(a, b));
    const code = (value) =>
      Number.isFinite(value)
        ? Math.round(((value - low) / (high - low || 1)) * (nonFiniteCode(bits) - 1))
        : nonFiniteCode(bits);
    return {
      ...patch,
      min: low,
      max: high,
      codes: (bits === 8 ? Uint8Array : Uint16Array).from(values, code),
    };
  });
  return { step: 0, time: 0, seq: 0, patches };
}
