import type { ColourRange } from '../colour-maps.ts';
import { longestSide, type Display } from './display.ts';
import { subtract, type Raster } from './raster.ts';
import type { Sheet } from './sheet.ts';

/** Why two runs cannot share one picture, if they cannot. Their cells may differ. */
export function obstacleToOverlay(a: Display, b: Display): string | undefined {
  const slack = 1e-6 * longestSide(a.grid);
  const [boxA, boxB] = [a, b].map(({ grid }) =>
    [grid.min, grid.max].flatMap((it) => it.slice(0, grid.dimensions)),
  );
  const same =
    boxA.length === boxB.length && boxA.every((it, at) => Math.abs(it - boxB[at]) <= slack);
  return same ? undefined : 'the runs have different domains';
}

/** Why two runs' fields cannot be subtracted, if they cannot. */
export function obstacleToDifference(a: Display, b: Display): string | undefined {
  return a.field.name === b.field.name || showPhases(a, b)
    ? obstacleToOverlay(a, b)
    : `only one of the runs has the field ${a.field.name}`;
}

/** Phase fields say the same thing, whatever their models call them and whatever their ranges. */
function showPhases(...displays: Display[]): boolean {
  return displays.every(({ field, surface, phases }) => field.name === surface.field && phases);
}

export function differInScale(a: Display, b: Display): boolean {
  return showPhases(a, b) && String(a.phases) !== String(b.phases);
}

/** The first sheet's field minus the second's, under the first one's contour. */
export function sheetDifference(a: Sheet, b: Sheet, [ofA, ofB]: Display[]): Sheet {
  const field = a.field.flatMap((raster, index) => {
    const other = b.field.at(index === 0 ? 0 : -1);
    if (!other) return [];
    const comparable = differInScale(ofA, ofB) ? rescale(other, ofB.phases!, ofA.phases!) : other;
    return [subtract(raster, comparable)];
  });
  return { field, surface: a.surface };
}

function rescale(raster: Raster, from: ColourRange, to: ColourRange): Raster {
  const gain = (to[1] - to[0]) / (from[1] - from[0]);
  const convert = (value: number) => to[0] + gain * (value - from[0]);
  const ends = [raster.min, raster.max].map(convert);
  return {
    ...raster,
    values: raster.values.map(convert),
    min: Math.min(...ends),
    max: Math.max(...ends),
    quantum: Math.abs(gain) * raster.quantum,
  };
}
