import { describe, expect, it } from 'vitest';
import { measureDrop } from '../../../gpu-workers/models/spectral-elements/drop-shape.ts';
import { Axis } from '../../../gpu-workers/models/spectral-elements/space/axis.ts';
import {
  GaussLattice,
  uniformLattice,
} from '../../../gpu-workers/models/spectral-elements/space/lattice.ts';
import { Mesh } from '../../../gpu-workers/models/spectral-elements/space/mesh.ts';
import {
  gaussRule,
  lobattoRule,
} from '../../../gpu-workers/models/spectral-elements/space/quadrature.ts';
import {
  bubble,
  lineCoefficients,
  shapesAt,
} from '../../../gpu-workers/models/spectral-elements/space/shapes.ts';
import { BUBBLE_VALUES } from '../../../validation/cases/spectral-elements/reference.ts';
import { maxDifference } from '../../../validation/compare.ts';

const ORDERS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];
const GRID = { cells: [3, 5], min: [-1, 0], max: [0.5, 2] };

describe('shapes', () => {
  it('have the known values', () => {
    const values = BUBBLE_VALUES.map((_, index) => bubble(index + 4, 0.5));
    expect(maxDifference(values, BUBBLE_VALUES)).toBeLessThan(1e-8);
  });

  it('carry the value and slope at each vertex in one shape each', () => {
    const only = (index) => Array.from({ length: 11 }, (_, shape) => Number(shape === index));
    const atVertices = [-1, 1].flatMap((xi) => [0, 1].flatMap((it) => shapesAt(10, xi, it)));
    expect(maxDifference(atVertices, [0, 1, 9, 10].flatMap(only))).toBeLessThan(1e-14);
  });

  it('have bubbles with orthonormal second derivatives', () => {
    const gram = new Axis(-1, 1, 1, 10).gram(2, 2).slice(2, -2);
    const identity = gram.flatMap((_, i) => gram.map((_, j) => Number(i === j)));
    expect(
      maxDifference(
        gram.flatMap((row) => row.slice(2, -2)),
        identity,
      ),
    ).toBeLessThan(1e-12);
  });

  it.each(ORDERS)('of order %i have consistent derivatives, and hold a line', (order) => {
    for (const derivative of [1, 2]) {
      const [below, above] = [-1e-6, 1e-6].map((it) => shapesAt(order, 0.3 + it, derivative - 1));
      const differences = above.map((value, shape) => (value - below[shape]) / 2e-6);
      expect(maxDifference(shapesAt(order, 0.3, derivative), differences)).toBeLessThan(1e-8);
    }
    const line = lineCoefficients(order, 2, 6);
    const value = shapesAt(order, 0.3).reduce((sum, shape, i) => sum + shape * line[i], 0);
    expect(value).toBeCloseTo(4.6, 13);
  });
});

it.each([2, 3, 7, 13, 21])('quadrature on %i points is exact to its degree', (count) => {
  for (const [{ points, weights }, power] of [
    [gaussRule(count), 2 * count - 2],
    [lobattoRule(count), 2 * count - 4],
  ]) {
    const integral = points.reduce((sum, xi, i) => sum + weights[i] * xi ** power, 0);
    expect(integral).toBeCloseTo(2 / (power + 1), 13);
  }
});

it.each([3, 6, 10])('projection of order %i keeps a polynomial and its slopes', async (order) => {
  const mesh = await Mesh.create(GRID, order);
  const plane = new GaussLattice(mesh).project('free', (x, y) => x ** order * (y - 1) ** 3);
  const lattice = uniformLattice(mesh, [7, 9], 'corners');
  const exact = lattice.tabulate((x, y) => order * x ** (order - 1) * 3 * (y - 1) ** 2);
  expect(maxDifference(lattice.evaluate(plane, 1, 1), exact)).toBeLessThan(1e-6);
});

it('measures the area, centre, speed and circularity of an ellipse', async () => {
  const mesh = await Mesh.create(GRID, 3);
  const gauss = new GaussLattice(mesh);
  const C = gauss.project('free', (x, y) => 1.5 - ((x + 0.2) / 0.6) ** 2 - ((y - 1.2) / 0.3) ** 2);
  const v = gauss.project('free', (_x, y) => -2 * y);
  const drop = measureDrop(uniformLattice(mesh, [150, 200], 'corners'), C, v);
  const perimeter = 9.688448 * 0.3;
  const area = Math.PI * 0.18;
  const expected = [area, 1.2, 2.4, (2 * Math.sqrt(Math.PI * area)) / perimeter];
  const measured = [drop.area, drop.centroidY, drop.fallSpeed, drop.circularity];
  expect(maxDifference(measured, expected)).toBeLessThan(3e-4);
});
