import { describe, expect, test } from 'vitest';
import { applyChange, reapplyChange } from '../../domain/edits.ts';
import { presetNamed } from '../../domain/models/registry.ts';
import { withOverrides } from '../../domain/spec/parse.ts';
import { differences, withValue } from '../../domain/spec/paths.ts';

const specWith = (overrides) => withOverrides(presetNamed('shear-droplet').spec, overrides);

describe('a bad spec is refused by key, with what is allowed', () => {
  test.each([
    [
      { 'params.viscosity': 1 },
      /^params\.viscosity: unknown key; allowed keys are epsilon, mobility/,
    ],
    [
      { 'initial.shapes.0.size': 1 },
      /^initial\.shapes\.0\.size: unknown key; allowed keys are shape, centre, radius/,
    ],
    [{ 'params.mobility': 'fast' }, /^params\.mobility: expected one of "constant"/],
    [{ 'params.epsilon': -1 }, /^params\.epsilon: must be above 0, but is -1/],
    [{ 'params.epsilon': '1/0' }, /^params\.epsilon: must be above 0, but is Infinity/],
    [{ 'params.dt': '0.2*k' }, /^params\.dt: bad formula .*unknown name "k"/],
    [{ 'params.dt': 'epsilon', 'params.epsilon': 'dt' }, /in a circle: epsilon → dt → epsilon/],
    [{ 'velocity.u': 'y +' }, /^velocity\.u: bad formula/],
    [{ 'velocity.u': 'sqrt(y)' }, /^velocity: must be finite/],
    [{ 'grid.cells': [128, 128] }, /^grid\.cells: cells must be square.*try \[128,64\]/],
    [{ 'grid.cells': [8, 8, 8] }, /^grid\.cells: has 3 axes/],
    [
      { grid: { cells: [2048, 2048, 2048], min: [0, 0, 0], max: [1, 1, 1] } },
      /^grid\.cells: the grid is too large/,
    ],
    [{ 'grid.max': [-2, 1] }, /^grid\.max: must be above grid\.min along x/],
    [{ grid: null }, /^grid: is required/],
    [{ model: 'ising' }, /^model: must be one of .*allen-cahn/],
    [{ version: 2 }, /^version: .*format version 2.*upgrade/],
    [{ 'stop.tolerance': 1e-3 }, /^stop\.tolerance: /],
    [
      { 'stop.when': [{ diagnostic: 'lift', is: 'above', value: 1 }] },
      /"lift" cannot be used here; allowed: energy/,
    ],
    [{ '__proto__.polluted': 1 }, /is not a path/],
  ])('%j', (overrides, message) => {
    expect(() => specWith(overrides)).toThrow(message);
  });
});

describe('edits', () => {
  const spec = specWith({});
  const set = (path, value) => applyChange(spec, { type: 'set', path, value });

  test('a set changes one value, and leaves the old spec alone', () => {
    expect(differences(spec, set('velocity.u', '2*y'))).toEqual([
      { path: 'velocity.u', before: 'y', after: '2*y' },
    ]);
  });

  test.each(['grid.cells', 'grid.cells.0', 'seed', 'initial.shapes.0.radius', 'model'])(
    '%s is fixed',
    (path) => {
      expect(() => set(path, 64)).toThrow(`${path}: cannot change during a run; start a new run`);
    },
  );

  test.each([
    [{ brush: 'spray' }, /unknown brush "spray"; this run has: add, erase/],
    [{ points: [[0, 0, 0]] }, /needs 2 coordinates/],
    [{ points: [[1e9, 0]] }, /in or near the domain/],
    [{ radius: 100 }, /radius: must be at most 4/],
  ])('a stroke with %j is refused', (change, message) => {
    const stroke = { type: 'stroke', brush: 'add', points: [[0, 0]], radius: 0.1, ...change };
    expect(() => applyChange(spec, stroke)).toThrow(message);
  });

  test('applied again without their checks, they give the same specs', () => {
    let current = withOverrides(presetNamed('pipe').spec);
    for (const change of [
      { type: 'set', path: 'params.beta', value: 3 },
      { type: 'set', path: 'params.beta', value: null },
      {
        type: 'set',
        path: 'regions.0',
        value: { area: { shape: 'sphere', centre: [5, 5], radius: 1 } },
      },
      { type: 'stroke', brush: 'solid', points: [[2, 2]], radius: 1e-3 },
    ]) {
      const next = applyChange(current, change);
      expect(JSON.stringify(reapplyChange(current, change))).toBe(JSON.stringify(next));
      current = next;
    }
  });

  test('list entries are replaced, appended and removed by path', () => {
    const root = { list: [1, 2] };
    expect(withValue(root, 'list[0]', 5).list).toEqual([5, 2]);
    expect(withValue(root, 'list.2', 3).list).toEqual([1, 2, 3]);
    expect(withValue(root, 'list.0', null).list).toEqual([2]);
    expect(() => withValue(root, 'list.9', 1)).toThrow(/no entry 9/);
  });
});
