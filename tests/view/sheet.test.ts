import { describe, expect, test } from 'vitest';
import { overviewRequest } from '../../domain/frames/frame.ts';
import { obstacleToDifference, sheetDifference } from '../../domain/view/comparison.ts';
import { resolveDisplay } from '../../domain/view/display.ts';
import { arrows, streamlines } from '../../domain/view/flow.ts';
import { project } from '../../domain/view/projection.ts';
import { interpolate } from '../../domain/view/raster.ts';
import { planeRequest } from '../../domain/view/requests.ts';
import { readValue, sheetOf } from '../../domain/view/sheet.ts';
import { AREA, describeGrid, displayOf, frameOf } from './fixtures.ts';

function sheetFor(cells, view, fields, pace = 'still') {
  const display = displayOf(cells, view);
  const request = planeRequest(display, project(display, AREA), pace);
  const all = { phi: () => 1, u: () => 0, v: () => 0, ...fields };
  return sheetOf(frameOf(describeGrid(cells).fieldGrid, request, all), display);
}

describe('a sheet', () => {
  test.each([
    ['x', (u, v) => 0.25 + 2 * u + 4 * v],
    ['y', (u, v) => u + 0.5 + 4 * v],
    ['z', (u, v) => u + 2 * v + 1],
  ])('cuts a stored volume across %s', (axis, expected) => {
    const cells = [10, 14, 18];
    const display = displayOf(cells, { scene: 'slice', slice: { axis, position: 0.25 } });
    const request = overviewRequest(display.grid, ['phi']);
    const frame = frameOf(describeGrid(cells).fieldGrid, request, {
      phi: (x, y, z) => x + 2 * y + 4 * z,
    });
    expect(interpolate(sheetOf(frame, display).field[0], 0.3, 0.6)).toBeCloseTo(
      expected(0.3, 0.6),
      1,
    );
  });

  test('reads no more digits than the frame holds', () => {
    const read = (pace) =>
      readValue(
        sheetFor([64, 64], { field: 'p' }, { p: (x) => x }, pace),
        displayOf([64, 64], { field: 'p' }),
        [0.32, 0.5],
      );
    expect(read('moving')).toBe('0.32 Pa');
    expect(read('still')).toBe('0.3203 Pa');
  });

  test('reads labels by name, and says where a value is not finite', () => {
    const view = { field: 'region' };
    const sheet = sheetFor([16, 16], view, { region: (x, y) => (y > 0.9 ? NaN : Math.round(x)) });
    const read = (point) => readValue(sheet, displayOf([16, 16], view), point);
    expect(
      [
        [0.1, 0.1],
        [0.9, 0.1],
        [0.5, 0.99],
      ].map(read),
    ).toEqual(['core', 'rim', 'not finite']);
  });
});

describe('a difference', () => {
  const displays = [displayOf([8, 8]), displayOf([8, 8])];

  test('is taken between different grids', () => {
    const [a, b] = [
      sheetFor([40, 40], {}, { phi: (x, y) => x + y }),
      sheetFor([25, 25], {}, { phi: (x) => x }),
    ];
    expect(interpolate(sheetDifference(a, b, displays).field[0], 0.4, 0.7)).toBeCloseTo(0.7, 3);
  });

  test('of equal fields is zero, whatever their quantisation', () => {
    const [a, b] = ['moving', 'still'].map((pace) =>
      sheetFor([40, 40], {}, { phi: (x, y) => Math.sin(9 * x * y) }, pace),
    );
    expect(sheetDifference(a, b, displays).field[0]).toMatchObject({ min: 0, max: 0 });
  });

  test('of phase fields is taken on the scale of the first, whatever their names', () => {
    const signed = resolveDisplay(
      {
        ...describeGrid([8, 8]),
        fields: [{ name: 'c', title: 'Phase', range: [-1, 1] }],
        surface: { field: 'c', level: 0, inside: 'below' },
      },
      {},
    );
    const [a, b] = [(x) => x, (x) => 1 - x].map((phi) => sheetFor([40, 40], {}, { phi }));
    expect(obstacleToDifference(displays[0], signed)).toBeUndefined();
    const [difference] = sheetDifference(a, b, [displays[0], signed]).field;
    expect(interpolate(difference, 0.4, 0.5)).toBeCloseTo(0.4 - (1 - 0.6) / 2, 3);
  });

  test('needs one field on one domain', () => {
    const display = displayOf([8, 8]);
    expect(obstacleToDifference(display, displayOf([20, 20]))).toBeUndefined();
    expect(obstacleToDifference(display, displayOf([8, 8], {}, [1, 2]))).toMatch(/domains/);
    expect(obstacleToDifference(display, displayOf([8, 8, 8]))).toMatch(/domains/);
    expect(obstacleToDifference(display, displayOf([8, 8], { field: 'p' }))).toMatch(/field phi/);
  });
});

describe('a flow', () => {
  const flowOf = (fields) => ({
    velocity: sheetFor([64, 64], {}, fields).velocity,
    region: { left: 0, right: 1, bottom: 0, top: 1 },
    pixel: 1 / 400,
  });
  const rotation = flowOf({ u: (_, y) => 0.5 - y, v: (x) => x - 0.5 });

  test('that rotates has circles for streamlines, running anticlockwise', () => {
    const lines = streamlines(rotation).map(({ line }) => line);
    expect(lines.length).toBeGreaterThan(10);
    for (const line of lines) {
      const centred = line.map(([x, y]) => [x - 0.5, y - 0.5]);
      const radii = centred.map(([x, y]) => Math.hypot(x, y));
      expect(Math.max(...radii) - Math.min(...radii)).toBeLessThan(rotation.pixel);
      expect(centred[0][0] * centred[1][1] - centred[0][1] * centred[1][0]).toBeGreaterThan(0);
    }
  });

  test('has arrows along it, as long as it is fast', () => {
    const shafts = arrows(flowOf({ u: (_, y) => y })).map(({ line }) => line);
    const lengthPerSpeed = shafts.map(([[from, y], [to]]) => (to - from) / y);
    expect(Math.min(...lengthPerSpeed)).toBeGreaterThan(0.99 * Math.max(...lengthPerSpeed));
    expect(lengthPerSpeed[0]).toBeGreaterThan(0);
  });

  test('at rest draws nothing', () => {
    expect([...arrows(flowOf({})), ...streamlines(flowOf({}))]).toEqual([]);
  });
});
