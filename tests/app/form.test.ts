import { describe, expect, test } from 'vitest';
import { initialValue } from '../../app/form/initial-value.ts';
import {
  childSlots,
  kindOf,
  rootSlot,
  slotsAlong,
  titleAt,
  variantsOf,
} from '../../app/form/nodes.ts';
import { sectionsOf } from '../../app/form/sections.ts';
import { parseScalar, unitText } from '../../app/form/value-text.ts';
import { revertOf } from '../../app/history/revert.ts';
import { exampleValues, parseSweepValues } from '../../app/sweeps/sweep-values.ts';
import { applyChange } from '../../domain/edits.ts';
import { describeSpec, MODELS, presetNamed } from '../../domain/models/registry.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { recordOf } from '../../domain/sync/run-room.ts';

const specOf = (preset) => parseSpec(presetNamed(preset).spec);
const rootOf = (spec) => rootSlot(spec, describeSpec(spec));

function* nodesIn(node, path = '') {
  yield { node, path };
  if (['hidden', 'file', 'scalar'].includes(kindOf(node))) return;
  for (const [key, child] of Object.entries(node.properties ?? {}))
    yield* nodesIn(child, `${path}.${key}`);
  for (const variant of variantsOf(node)) yield* nodesIn(variant, path);
  if (node.items) yield* nodesIn(node.items, `${path}.N`);
}

describe.each(MODELS)('the form of $id', (model) => {
  const root = rootOf(parseSpec(model.presets[0].spec));

  test('has a control for every value', () => {
    const without = [...nodesIn(root.node)].filter(({ node }) => kindOf(node) === 'json');
    expect(without.map(({ path }) => path)).toEqual([]);
  });

  test('shows each value under one heading', () => {
    const paths = (slots) => slots.map(({ path }) => path).sort();
    const expected = childSlots(root).flatMap((it) => (it.path === 'params' ? childSlots(it) : it));
    expect(paths(sectionsOf(root, true).flatMap(({ slots }) => slots))).toEqual(paths(expected));
  });
});

test('a new shape of any kind is valid as it is added', () => {
  const spec = specOf('two-droplets');
  const { items } = slotsAlong(rootOf(spec), 'initial.shapes').at(-1).node;
  const shapes = variantsOf(items).map((variant) => initialValue(variant, spec.grid));
  expect(parseSpec({ ...spec, initial: { shapes } }).initial.shapes).toHaveLength(3);
});

test('a path reads as its titles', () => {
  const root = rootOf(specOf('pipe'));
  expect(titleAt(root, 'ports.1.width')).toBe('Ports › 2 › Width');
  expect(titleAt(root, 'stop.steps')).toBe('Stop › After steps');
});

test.each([
  [' 1e-3 ', 0.001],
  ['0,25', 0.25],
  ['−2', -2],
  ['0.2*h^2', '0.2*h^2'],
  ['1,000', '1,000'],
  ['0x10', '0x10'],
  ['', null],
])('typing %j gives %j', (typed, value) => {
  expect(parseScalar({ type: ['number', 'string'] }, typed)).toBe(value);
});

test('a unit is left out where the problem has none', () => {
  expect(unitText('{L}²/{T}', { length: 'mm', time: 's' })).toBe('mm²/s');
  expect(unitText('{L}²/{T}', { length: '', time: '' })).toBe('');
});

test('sweep values split outside brackets only', () => {
  const root = rootOf(specOf('two-droplets'));
  const slot = (path) => slotsAlong(root, path).at(-1);
  expect(parseSweepValues(slot('params.dt').node, '1e-5, min(h, 2e-5);3e-5,')).toEqual([
    1e-5,
    'min(h, 2e-5)',
    3e-5,
  ]);
  expect(parseSweepValues(slot('grid.cells').node, '[32,32], [64, 64]')).toEqual([
    [32, 32],
    [64, 64],
  ]);
  const toggle = slot('params.conserveMass');
  expect(parseSweepValues(toggle.node, exampleValues(toggle))).toEqual([false, true]);
});

describe('reverting', () => {
  const start = specOf('two-droplets');
  const conditions = [1, 2, 3].map((value) => ({
    diagnostic: describeSpec(start).diagnostics[0].name,
    is: 'above',
    value,
  }));

  function edited(...changes) {
    let spec = start;
    const log = [['stop.when', conditions], ...changes].map(([path, value], index) => {
      const change = { type: 'set', path, value };
      const edit = recordOf(change, spec, {
        id: `${index}`,
        seq: index + 1,
        author: { id: 'a', name: 'A' },
      });
      spec = applyChange(spec, change);
      return edit;
    });
    return { spec, log };
  }

  test('a removal puts the entry back between its neighbours', () => {
    const { spec, log } = edited(['stop.when.1', null]);
    expect(applyChange(spec, revertOf(log[1], spec, log)).stop.when).toEqual(conditions);
  });

  test('is not offered once the path names another entry', () => {
    const { spec, log } = edited(['stop.when.1.value', 9], ['stop.when.0', null]);
    expect(revertOf(log[1], spec, log)).toBeUndefined();
  });

  test('is not offered when the value is already back', () => {
    const { spec, log } = edited(['params.mobilityScale', 0.5], ['params.mobilityScale', 1]);
    expect(revertOf(log[1], spec, log)).toBeUndefined();
    expect(revertOf(log[2], spec, log).value).toBe(0.5);
  });
});
