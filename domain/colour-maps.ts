import { rgb } from 'd3-color';
import {
  interpolateBrBG,
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateMagma,
  interpolatePlasma,
  interpolatePuOr,
  interpolateRdBu,
  interpolateViridis,
  schemeTableau10,
} from 'd3-scale-chromatic';
import type { FieldInfo } from './models/definition.ts';

export const COLOUR_MAP_NAMES = [
  'viridis',
  'inferno',
  'magma',
  'plasma',
  'cividis',
  'grey',
  'blue-red',
  'purple-orange',
  'brown-teal',
  'categories',
] as const;

export type ColourMapName = (typeof COLOUR_MAP_NAMES)[number];
export type ColourRange = [low: number, high: number];
export type Rgb = [number, number, number];

interface ColourMap {
  title: string;
  kind: 'sequential' | 'diverging' | 'categorical';
  at(fraction: number): string;
}

export const COLOUR_TABLE_SIZE = 256;
/** In none of the maps, so that a NaN or an infinity cannot pass for a value. */
export const NON_FINITE_COLOUR: Rgb = [255, 0, 255];

export const COLOUR_MAPS: Record<ColourMapName, ColourMap> = {
  viridis: { title: 'Viridis', kind: 'sequential', at: interpolateViridis },
  inferno: { title: 'Inferno', kind: 'sequential', at: interpolateInferno },
  magma: { title: 'Magma', kind: 'sequential', at: interpolateMagma },
  plasma: { title: 'Plasma', kind: 'sequential', at: interpolatePlasma },
  cividis: { title: 'Cividis', kind: 'sequential', at: interpolateCividis },
  grey: { title: 'Grey', kind: 'sequential', at: (t) => interpolateGreys(1 - t) },
  'blue-red': { title: 'Blue to red', kind: 'diverging', at: (t) => interpolateRdBu(1 - t) },
  'purple-orange': { title: 'Purple to orange', kind: 'diverging', at: interpolatePuOr },
  'brown-teal': { title: 'Brown to teal', kind: 'diverging', at: interpolateBrBG },
  categories: {
    title: 'Categories',
    kind: 'categorical',
    at: (t) => schemeTableau10[Math.round(t * (COLOUR_TABLE_SIZE - 1)) % schemeTableau10.length],
  },
};

export function defaultColourMap(field: FieldInfo): ColourMapName {
  if (field.categories) return 'categories';
  return field.signed ? 'blue-red' : 'viridis';
}

/** The values at the two ends of a field's colour map, given the extremes of its data. */
export function colourRange(field: FieldInfo, min: number, max: number): ColourRange {
  // Label n takes entry n of the table.
  if (field.categories) return [0, COLOUR_TABLE_SIZE - 1];
  if (field.range) return field.range;
  if (!Number.isFinite(min) || !Number.isFinite(max)) return field.signed ? [-1, 1] : [0, 1];
  if (field.signed) {
    const reach = Math.max(Math.abs(min), Math.abs(max)) || 1;
    return [-reach, reach];
  }
  return max > min ? [min, max] : [min, min + (Math.abs(min) || 1)];
}

const tables = new Map<ColourMapName, Uint8Array>();

/** `COLOUR_TABLE_SIZE` opaque RGBA entries, from low to high. */
export function colourTable(name: ColourMapName): Uint8Array {
  let table = tables.get(name);
  if (!table) {
    table = new Uint8Array(4 * COLOUR_TABLE_SIZE);
    for (let entry = 0; entry < COLOUR_TABLE_SIZE; entry++) {
      const { r, g, b } = rgb(COLOUR_MAPS[name].at(entry / (COLOUR_TABLE_SIZE - 1)));
      table.set([Math.round(r), Math.round(g), Math.round(b), 255], 4 * entry);
    }
    tables.set(name, table);
  }
  return table;
}

/** One RGBA pixel per value, in the values' order. */
export function colourise(
  values: ArrayLike<number>,
  name: ColourMapName,
  [low, high]: ColourRange,
): Uint8Array<ArrayBuffer> {
  const table = new Uint32Array(colourTable(name).buffer);
  const [nonFinite] = new Uint32Array(Uint8Array.of(...NON_FINITE_COLOUR, 255).buffer);
  const last = COLOUR_TABLE_SIZE - 1;
  const scale = last / (high - low || 1);
  const pixels = new Uint32Array(values.length);
  for (let i = 0; i < values.length; i++) {
    const entry = Math.max(0, Math.min(last, Math.round((values[i] - low) * scale)));
    pixels[i] = Number.isFinite(values[i]) ? table[entry] : nonFinite;
  }
  return new Uint8Array(pixels.buffer);
}
