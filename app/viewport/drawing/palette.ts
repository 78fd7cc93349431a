import { rgb } from 'd3-color';
import { useMemo } from 'react';
import type { Rgb } from '../../../domain/colour-maps.ts';
import type { Outline } from '../../../domain/models/definition.ts';
import { themeColor, useColorScheme } from '../../theme/use-theme.ts';

/** The theme's colours, for canvases. */
export interface Palette {
  scheme: 'light' | 'dark';
  background: string;
  ink: string;
  muted: string;
  line: string;
  rule: string;
  accent: string;
  danger: string;
  /** Masked material. A neutral grey is in none of the coloured maps. */
  material: Rgb;
  font: string;
}

/** Bright enough for the dark casing that sets them off from any colour map. */
export const OUTLINE_COLOURS: Record<Outline['tone'], string> = {
  inflow: '#38bdf8',
  outflow: '#fb923c',
  solid: '#f1f5f9',
  fluid: '#5eead4',
  heat: '#fb7185',
  neutral: '#cbd5e1',
};

export function toRgb(colour: string): Rgb {
  const { r, g, b } = rgb(colour);
  return [r, g, b];
}

export function usePalette(): Palette {
  const scheme = useColorScheme();
  return useMemo(
    () => ({
      scheme,
      background: themeColor('surface'),
      ink: themeColor('ink'),
      muted: themeColor('muted'),
      line: themeColor('line'),
      rule: themeColor('line-strong'),
      accent: themeColor('accent'),
      danger: themeColor('danger'),
      material: toRgb(themeColor('line-strong')),
      font: `11px ${getComputedStyle(document.body).fontFamily}`,
    }),
    [scheme],
  );
}
