import katex from 'katex';
import { describe, expect, test } from 'vitest';
import { applyChange } from '../../../domain/edits.ts';
import { describeSpec, presetNamed } from '../../../domain/models/registry.ts';
import { resolvePhysics } from '../../../domain/models/two-phase/physics.ts';
import { TWO_PHASE_PRESETS } from '../../../domain/models/two-phase/presets.ts';
import { withOverrides } from '../../../domain/spec/parse.ts';

const specOf = (name, overrides = {}) => withOverrides(presetNamed(name).spec, overrides);
const readouts = (spec) =>
  Object.fromEntries(describeSpec(spec).readouts.map((it) => [it.title, it.value]));

describe.each(TWO_PHASE_PRESETS)('$name', ({ name, spec, published = [] }) => {
  test.each([0.5, 1, 2])('is valid at %f times its cells', (factor) => {
    const scaled = specOf(name, { 'grid.cells': spec.grid.cells.map((count) => count * factor) });
    const warnings = describeSpec(scaled).notices.filter((it) => it.path === 'params.dt');
    expect(warnings).toEqual([]);
  });

  test('has equations that typeset, and plots and marks of its own diagnostics', () => {
    const { equations, diagnostics, plots } = describeSpec(specOf(name));
    for (const equation of equations) expect(katex.renderToString(equation)).toContain('katex');
    const shown = [...plots.flat(), ...published.map((mark) => mark.diagnostic)];
    expect(diagnostics.map((it) => it.name)).toEqual(expect.arrayContaining(shown));
  });
});

test.each([
  [{ 'params.density': [0, 1000] }, /params\.density\.0: must be above 0/],
  [{ 'params.viscosity': [1, -2] }, /params\.viscosity\.1: must be above 0, but is -2/],
  [{ 'params.density': [1e-9, 1] }, /params\.density: .*at most 1000000 times/],
  [{ 'params.epsilon': '0.2*h' }, /params\.epsilon: .*at least 0\.5\*h = 0\.007813/],
  [{ 'grid.cells': [70, 140] }, /70 cells along x.*64 and 72/],
  [{ 'grid.cells': [64, 64] }, /cells must be square/],
  [{ 'grid.cells': [2, 4] }, /at least 4 cells/],
  [{ 'walls.left.type': 'periodic' }, /walls\.right\.type: must be periodic/],
  [{ 'walls.left.speed': 1 }, /walls\.left\.speed: .*only a no-slip wall can move/],
  [{ 'drops.0.centre': [0, 0, 0] }, /drops\.0\.centre: needs 2 coordinates/],
  [{ initialVelocity: ['q*y'] }, /initialVelocity\.0: .*unknown name "q"/],
  [{ initialVelocity: [0, 0, 1] }, /initialVelocity: may have at most 2/],
  [{ initialPhase: 'sqrt(x - 0.5)' }, /initialPhase: must give a finite value/],
  [{ 'params.Bo': 10, 'params.density': [1, 1] }, /params\.Bo: needs unequal densities/],
  [{ 'params.interface': 'allen-cahn', 'params.dt': 100 }, /params\.dt: must be at most/],
])('%j is refused', (overrides, message) => {
  expect(() => specOf('rising-bubble', overrides)).toThrow(message);
});

test('the radial case refuses what it cannot do', () => {
  expect(() => specOf('radial-drop', { 'grid.min': [-1] })).toThrow(
    /grid\.min: must be at least 0/,
  );
  expect(() => specOf('radial-drop', { 'params.interface': 'allen-cahn' })).toThrow(
    /advected or standard/,
  );
});

test.each([
  ['rising-bubble', 0.05, 'expected speed'],
  ['water-drop', 1e-3, 'surface tension'],
])('too long a step in %s gets a warning whose suggestion settles it', (name, dt, cause) => {
  const [notice] = describeSpec(specOf(name, { 'params.dt': dt })).notices;
  expect(notice).toMatchObject({ level: 'warning', path: 'params.dt' });
  expect(notice.message).toContain(cause);
  expect(describeSpec(specOf(name, { 'params.dt': notice.suggestion })).notices).toEqual([]);
  expect(describeSpec(specOf(name, { 'params.dt': dt, 'params.adaptive': true })).notices).toEqual(
    [],
  );
});

test('a drop outside the domain gets a warning', () => {
  const { notices } = describeSpec(specOf('rising-bubble', { 'drops.0.centre': [0.5, 2.3] }));
  expect(notices).toMatchObject([{ level: 'warning', path: 'drops.0' }]);
});

test('the readouts are the benchmarks’ dimensionless groups', () => {
  const close = (value) => expect.closeTo(value, 6);
  expect(readouts(specOf('rising-bubble'))).toMatchObject({
    Re: close(35),
    Bo: close(9),
    Cn: 1 / 32,
  });
  expect(readouts(specOf('sheared-drop'))).toMatchObject({ Re: close(0.1), Ca: close(0.1) });
});

test('dimensionless groups set the values that they stand for', () => {
  const spec = specOf('rising-bubble', { 'params.Re': 70, 'params.Ca': 0.5, 'params.Bo': 20 });
  expect(readouts(spec)).toMatchObject({
    Re: expect.closeTo(70),
    Ca: expect.closeTo(0.5),
    Bo: expect.closeTo(20),
  });
  expect(resolvePhysics(spec).viscosity).toEqual([expect.closeTo(0.5), expect.closeTo(5)]);
});

test('a wall’s speed can be steered, but not its type', () => {
  const set = (path, value) => applyChange(specOf('sheared-drop'), { type: 'set', path, value });
  expect(set('walls.top.speed', 2).walls.top.speed).toBe(2);
  expect(() => set('walls.top', { type: 'free-slip', speed: 0 })).toThrow(
    /cannot change during a run/,
  );
});
