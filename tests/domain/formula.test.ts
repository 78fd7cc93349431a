import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../domain/errors.ts';
import { compileFormula, compileTree, evaluateFormula } from '../../domain/formula/compile.ts';
import { namesIn, parseFormula } from '../../domain/formula/parse.ts';
import { separateTime } from '../../domain/formula/separate.ts';

test.each([
  ['0.2*h^2', 0.05],
  ['-h^2', -0.25],
  ['2^3^2', 512],
  ['2**-1*4', 2],
  ['8/4/2 - 1 - 1', -1],
  ['-sin(pi*h)^2', -1],
  ['if(h < 1, 1.5e1, .5) + (h >= 0.5)', 16],
  ['mod(-1, 3) + clamp(7, 0, 1)', 3],
  ['min(2, 3) - max(-5, -4)', 6],
  ['2 × π − 2*pi', 0],
])('%s is %d', (formula, value) => {
  expect(evaluateFormula(formula, { h: 0.5 })).toBeCloseTo(value, 12);
});

test.each([
  ['2h', /expected an operator such as \* before "h"/],
  ['0,5', /before ","/],
  ['k*2', /unknown name "k"; allowed names are h, pi, e/],
  ['constructor', /unknown name/],
  ['toString(1)', /unknown function "toString"; allowed functions are sin/],
  ['min(1)', /min takes 2/],
  ['(1 + 2', /"\)" is missing/],
  ['', /ends where a value should follow/],
  ['1; }', /before ";"/],
  [`${'('.repeat(200)}1${')'.repeat(200)}`, /nests more than 64 deep/],
  ['1+'.repeat(600), /at most 1000 characters/],
])('bad formula %# is refused with its cause', (formula, cause) => {
  expect(() => evaluateFormula(formula, { h: 1 })).toThrow(cause);
});

test('any text gives a function or an InputError', () => {
  const token = fc.constantFrom(
    'x',
    't',
    '1',
    '2.5e3',
    'sin',
    'max',
    '(',
    ')',
    ',',
    '-',
    '*',
    '^',
    '<',
    ' ',
    '__proto__',
  );
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(token, { maxLength: 12 }).map((it) => it.join('')),
  );
  const outcome = (source) => {
    try {
      return typeof compileFormula(source, {})(1, 2, 3, 4) === 'number';
    } catch (error) {
      return error instanceof InputError;
    }
  };
  fc.assert(fc.property(text, outcome), { seed: 1, numRuns: 5000 });
});

test.each([
  ['-x*cos(t)*y/(1 + t)', false],
  ['sin(x - t)*t', true],
])('time is factored out of %s', (source, staysInPattern) => {
  const formula = parseFormula(source, ['x', 'y', 't']);
  const { spatial, temporal } = separateTime(formula);
  const at = (tree) => compileTree(tree, {})(0.3, 0.7, 0, 1.1);
  expect(at(spatial) * at(temporal)).toBeCloseTo(at(formula), 14);
  expect(namesIn(spatial).includes('t')).toBe(staysInPattern);
  expect(new Set(namesIn(temporal))).toEqual(new Set('t'));
});
