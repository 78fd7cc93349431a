import { expect, test } from 'vitest';
import { colourise } from '../../domain/colour-maps.ts';
import { meshBounds, meshMeasures } from '../../domain/geometry/triangle-mesh.ts';
import { volumeRequest } from '../../domain/view/requests.ts';
import { surfaceMesh } from '../../domain/view/surface-mesh.ts';
import { describeGrid, displayOf, frameOf } from './fixtures.ts';

const CELLS = [32, 32, 32];
const RADIUS = 0.3;
const BALL_VOLUME = (4 / 3) * Math.PI * RADIUS ** 3;

function meshOfBall(view) {
  const display = displayOf(CELLS, view);
  const frame = frameOf(describeGrid(CELLS).fieldGrid, volumeRequest(display, 'still'), {
    phi: (x, y, z) => 0.5 + RADIUS - Math.hypot(x - 0.5, y - 0.5, z - 0.5),
    region: (x) => Math.round(x),
  });
  return surfaceMesh(frame, display, [0, 255]);
}

const triple = (values, vertex) => [...values.subarray(3 * vertex, 3 * vertex + 3)];

test('a ball has its volume, and normals that point outwards', () => {
  const mesh = meshOfBall({});
  expect(meshMeasures(mesh).volume / BALL_VOLUME).toBeCloseTo(1, 1);
  expect(mesh.colours).toBeUndefined();
  const errors = mesh.normals.map((it, at) => Math.abs(it - (mesh.positions[at] - 0.5) / RADIUS));
  expect(Math.max(...errors)).toBeLessThan(0.02);
});

test.each([
  ['above', 0.5, 'max', 1],
  ['below', 0.49, 'min', -1],
])('cutting away %s leaves half of it, with a flat cap', (clip, position, end, outwards) => {
  const mesh = meshOfBall({ clip, slice: { axis: 'y', position } });
  expect(meshBounds(mesh)[end][1]).toBeCloseTo(0.5);
  expect(meshMeasures(mesh).volume / BALL_VOLUME).toBeCloseTo(0.5, 1);
  const central = mesh.indices.find(
    (it) => Math.hypot(...triple(mesh.positions, it).map((c) => c - 0.5)) < 0.1,
  );
  expect(triple(mesh.normals, central)).toEqual([0, outwards, 0]);
});

test('each vertex takes the colour of its region', () => {
  const { positions, colours } = meshOfBall({ field: 'region' });
  for (let vertex = 0; vertex < positions.length / 3; vertex += 37) {
    const expected = colourise([Math.round(positions[3 * vertex])], 'categories', [0, 255]);
    expect(triple(colours, vertex).map((it) => Math.round(255 * it))).toEqual(triple(expected, 0));
  }
});
