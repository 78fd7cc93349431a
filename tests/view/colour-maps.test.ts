import { lab, rgb } from 'd3-color';
import { expect, test } from 'vitest';
import {
  COLOUR_MAP_NAMES,
  COLOUR_MAPS,
  colourise,
  colourRange,
  colourTable,
  defaultColourMap,
  NON_FINITE_COLOUR,
} from '../../domain/colour-maps.ts';

const entry = (name, index) => [...colourTable(name).subarray(4 * index, 4 * index + 4)];
const lightness = (name, index) => lab(rgb(...entry(name, index).slice(0, 3))).l;
const mapsOfKind = (kind) => COLOUR_MAP_NAMES.filter((name) => COLOUR_MAPS[name].kind === kind);

test.each(mapsOfKind('sequential'))('%s grows lighter with the value', (name) => {
  for (let index = 15; index < 256; index += 15) {
    expect(lightness(name, index)).toBeGreaterThan(lightness(name, index - 15));
  }
});

test.each(mapsOfKind('diverging'))('%s is lightest at zero', (name) => {
  expect(lightness(name, 128)).toBeGreaterThan(Math.max(lightness(name, 96), lightness(name, 160)));
});

test('a signed field diverges around zero', () => {
  expect(COLOUR_MAPS[defaultColourMap({ signed: true })].kind).toBe('diverging');
  expect(colourRange({ signed: true }, -1, 3)).toEqual([-3, 3]);
});

test('a constant field still has a range', () => {
  expect(colourRange({}, 2, 2)).toEqual([2, 4]);
  expect(colourRange({ signed: true }, 0, 0)).toEqual([-1, 1]);
});

test('values past the range take its ends, and non-finite ones stand out', () => {
  expect([...colourise([-5, 5, NaN, Infinity], 'viridis', [0, 1])]).toEqual(
    [
      entry('viridis', 0),
      entry('viridis', 255),
      NON_FINITE_COLOUR,
      255,
      NON_FINITE_COLOUR,
      255,
    ].flat(),
  );
});

test('each label has a colour of its own', () => {
  const field = { categories: ['a', 'b', 'c'] };
  const pixels = colourise([0, 1, 2], defaultColourMap(field), colourRange(field, 0, 2));
  expect(new Set(new Uint32Array(pixels.buffer)).size).toBe(3);
});
