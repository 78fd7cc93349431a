import type { Description } from '../models/definition.ts';
import type { Sample } from '../run-plan.ts';
import type { CurvePanel } from './curves-svg.ts';

const withUnit = (title: string, unit?: string) => (unit ? `${title} (${unit})` : title);

/** A run's default plots against time, for `curvesSvg`. */
export function runCurvePanels(
  { diagnostics, plots, units }: Description,
  samples: readonly Sample[],
  marks: CurvePanel['marks'] = [],
): CurvePanel[] {
  const times = samples.map((sample) => sample.time);
  return plots.map((names) => {
    const shown = diagnostics.filter(({ name }) => names.includes(name));
    const [{ name, unit, log }] = shown;
    return {
      title: shown.map((it) => it.title).join(', '),
      x: { label: withUnit('time', units.time) },
      y: { label: shown.length > 1 ? (unit ?? '') : withUnit(name, unit), log },
      series: shown.map((it) => ({
        label: it.title,
        x: times,
        y: samples.map((sample) => sample.values[it.name]),
      })),
      marks,
    };
  });
}
