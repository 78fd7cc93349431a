import fc from 'fast-check';
import { expect, test } from 'vitest';
import { applyChange } from '../../../domain/edits.ts';
import { InputError } from '../../../domain/errors.ts';
import { describeSpec } from '../../../domain/models/registry.ts';
import { presetSpec } from '../../../gpu-workers/run/run-spec.ts';

const stroke = (brush, points, radius) => ({ type: 'stroke', brush, points, radius });
const box = (min, max) => ({ shape: 'box', min, max });
const handle = (spec, title) => describeSpec(spec).handles.find((it) => it.title === title);

test.each([
  [{ 'ports.1.side': 'left', 'ports.1.centre': [6.5] }, /ports.1: the outlet overlaps the inlet/],
  [{ 'ports.0.centre': [9.5] }, /ports.0: the inlet leaves the boundary: it spans y = 8.5 to 10.5/],
  [{ 'ports.1': null }, /ports: the flow cannot balance: there is an inlet but no outlet/],
  [{ 'ports.0.role': 'outlet' }, /there is an outlet but no inlet/],
  [{ 'ports.0.side': 'front' }, /ports.0.side: must be left, right, bottom or top/],
  [{ 'ports.0.centre': [8, 1] }, /ports.0.centre: must be \[y\]/],
  [{ 'ports.0.speed': 0 }, /ports.0.speed/],
  [{ regions: [{ area: box([2, 0], [9.5, 10]) }] }, /volumeFraction: .* solid leaves only 25/],
  [{ regions: [{ area: box([0, 0], [7.5, 10]), material: 'fluid' }] }, /fluid already fills 75%/],
  [{ regions: [{ area: box([0, 0, 0], [1, 1, 1]) }] }, /regions.0.area.min: needs 2 coordinates/],
  [{ 'params.volumeFraction': 1.2 }, /params.volumeFraction: must be above 0 and at most 1/],
  [{ 'params.viscositySolid': 1e3 }, /params.viscositySolid: must be within a factor of 100/],
  [{ 'params.secondOrder': true, 'params.interpolation': 'convex' }, /needs linear interpolation/],
  [{ ports: [], 'params.heat': 'steady' }, /params.heat: .* somewhere for heat to go/],
  [{ 'grid.cells': [128, 64] }, /cells must be square/],
  [{ 'grid.cells': [2, 2] }, /at least 4 cells/],
  [{ 'force.x': 'sqrt(x - 5)' }, /force.x: must be finite/],
  [{ heatSource: 'alert(1)' }, /heatSource/],
  [{ stream: [1] }, /stream: needs 2 components/],
])('%j is refused with its cause', (overrides, message) => {
  expect(() => presetSpec('pipe', overrides)).toThrow(InputError);
  expect(() => presetSpec('pipe', overrides)).toThrow(message);
});

test('a round port that could fall between faces is refused', () => {
  expect(() => presetSpec('manifold-3d', { 'grid.cells': [6, 6, 6] })).toThrow(/too narrow/);
});

test('a stroke that makes the volume impossible is refused, and erasing makes room again', () => {
  const painted = applyChange(
    presetSpec('pipe'),
    stroke(
      'solid',
      [
        [5, 0],
        [5, 10],
      ],
      2,
    ),
  );
  const more = stroke(
    'solid',
    [
      [8, 0],
      [8, 10],
    ],
    1,
  );
  expect(() => applyChange(painted, more)).toThrow(/impossible: fixed solid leaves only 39.8%/);
  const erased = applyChange(
    painted,
    stroke(
      'erase',
      [
        [4, 0],
        [4, 10],
      ],
      1.2,
    ),
  );
  expect(applyChange(erased, more).strokes).toHaveLength(3);
});

test('what is painted is outlined along its edge', () => {
  const painted = applyChange(presetSpec('pipe'), stroke('heat', [[5, 4]], 1));
  const [outline, ...others] = describeSpec(painted).outlines.filter((it) => it.tone === 'heat');
  expect(others).toEqual([]);
  for (const [x, y] of outline.points) expect(Math.hypot(x - 5, y - 4)).toBeCloseTo(1, 2);
});

test('the page is told when outflow is rebalanced or a port is covered', () => {
  const spec = presetSpec('pipe');
  const notices = (change) =>
    describeSpec(applyChange(spec, change)).notices.map((it) => it.message);
  expect(describeSpec(spec).notices).toEqual([]);
  expect(notices(handle(spec, 'Resize outlet 1').dragTo([10, 1.5]))).toEqual([
    expect.stringMatching(/rebalanced: outlet speeds are scaled by 2 /),
  ]);
  expect(notices(stroke('solid', [[10, 2]], 1))).toEqual([
    expect.stringMatching(/covers the outlet/),
  ]);
});

test('the first port placed comes with its opposite, and the last outlet cannot be removed', () => {
  const empty = presetSpec('pipe', { ports: [] });
  const spec = applyChange(empty, describeSpec(empty).placers[0].placeAt([3, 9.9]));
  expect(spec.ports).toMatchObject([
    { role: 'inlet', side: 'top', centre: [3] },
    { role: 'outlet', side: 'bottom', centre: [3] },
  ]);
  expect(() => applyChange(spec, handle(spec, 'Move outlet 1').remove)).toThrow(/cannot balance/);
});

test.each(['four-port', 'manifold-3d'])('no drag takes a port of %s off the boundary', (preset) => {
  const spec = presetSpec(preset, { 'grid.cells': presetSpec(preset).grid.cells.map(() => 16) });
  const point = fc.tuple(
    ...spec.grid.cells.map(() => fc.double({ min: -5, max: 15, noNaN: true })),
  );
  const dragged = fc.constantFrom(...describeSpec(spec).handles);
  const staysOnBoundary = fc.property(dragged, point, ({ role, dragTo }, to) => {
    try {
      expect(applyChange(spec, dragTo(to)).ports).toHaveLength(spec.ports.length);
    } catch (error) {
      expect([role, error.message]).toEqual(['move', expect.stringMatching(/overlaps/)]);
    }
  });
  fc.assert(staysOnBoundary, { seed: 3, numRuns: 60 });
});
