import { describe, expect, test } from 'vitest';
import { describeSpec, PRESETS } from '../../domain/models/registry.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { resolveDisplay } from '../../domain/view/display.ts';
import { plateOf } from '../../domain/view/plate.ts';
import { project } from '../../domain/view/projection.ts';
import { planeRequest } from '../../domain/view/requests.ts';
import { STROKE_VERTEX_SIZE, strokeStrip } from '../../domain/view/strokes.ts';
import { AREA, describeGrid, displayOf, frameOf } from './fixtures.ts';

const verticesOf = (strip) =>
  Array.from({ length: strip.length / STROKE_VERTEX_SIZE }, (_, index) => [
    ...strip.subarray(index * STROKE_VERTEX_SIZE, (index + 1) * STROKE_VERTEX_SIZE),
  ]);

function discOf(radius, view) {
  const cells = [64, 64];
  const display = displayOf(cells, { hide: ['velocity'], ...view });
  const request = planeRequest(display, project(display, AREA), 'still');
  const phi = (x, y) => 0.5 + radius - Math.hypot(x - 0.5, y - 0.5);
  return { display, frame: frameOf(describeGrid(cells).fieldGrid, request, { phi }) };
}

describe('a plate', () => {
  test("of an overlay has the first run's field under the second's interface", () => {
    const sources = [0.2, 0.3].map((radius) => discOf(radius, { overlay: true }));
    const { sheet, strokes } = plateOf(sources, project(sources[0].display, AREA));
    expect(sheet.field[0].max).toBeCloseTo(0.69, 2);
    expect(strokes.length).toBeGreaterThan(0);
    for (const [x, y] of verticesOf(strokes)) {
      expect(Math.hypot(x - 0.5, y - 0.5)).toBeCloseTo(0.3, 3);
    }
  });

  test('is not made from a frame of another field', () => {
    const { frame } = discOf(0.2, {});
    expect(plateOf([{ frame, display: displayOf([64, 64], { field: 'p' }) }])).toBeUndefined();
  });
});

test('a stroke keeps its width round a corner, and repeats its ends', () => {
  const line = [
    [0, 0],
    [1, 0],
    [1, 1],
  ];
  const edges = verticesOf(strokeStrip([{ line, colour: [0, 0, 0, 255], width: 1 }])).map(
    ([x, y, dx, dy, side]) => `${x + side * dx},${y + side * dy}`,
  );
  expect(edges).toEqual(['0,1', '0,1', '0,-1', '0,1', '2,-1', '0,1', '2,1', '2,1']);
});

test('the axis of an axisymmetric run is called r', () => {
  const { spec } = PRESETS.find(({ name }) => name === 'radial-drop');
  expect(resolveDisplay(describeSpec(parseSpec(spec)), {}).axes).toEqual(['r']);
});
