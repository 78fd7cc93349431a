import { formatNumber } from '../../../../domain/format-number.ts';
import type { Diagnostics, Notice, Report } from '../../../../domain/models/definition.ts';
import type { Physics } from '../../../../domain/models/two-phase/physics.ts';
import { COURANT_LIMIT } from '../../../../domain/models/two-phase/time-step.ts';
import { dropAreas } from './drops.ts';

const MOST_DROPS_LISTED = 8;

/** Each drop's size in 2D, and whether the step still suits the flow as it has developed. */
export function reportOn(phase: Float32Array, physics: Physics, values: Diagnostics): Report {
  const { grid } = physics;
  const courant = (values.maxSpeed * values.timeStep) / grid.h;
  const sections: Report['sections'] = [];
  const notices: Notice[] = [];
  if (grid.dimensions === 2) {
    const areas = dropAreas(phase, grid);
    const rows = areas
      .slice(0, MOST_DROPS_LISTED)
      .map((value, index) => ({ title: `Area of drop ${index + 1}`, value }));
    sections.push({ title: 'Drops', rows: [{ title: 'Count', value: areas.length }, ...rows] });
  }
  if (physics.flow) {
    const description = 'The most cells that the flow crosses in one step.';
    sections.push({
      title: 'Flow',
      rows: [{ title: 'Courant number', value: courant, description }],
    });
  }
  if (courant > COURANT_LIMIT && !physics.adaptive) {
    const suggestion = Number(formatNumber((0.9 * COURANT_LIMIT * grid.h) / values.maxSpeed, 2));
    const message =
      `the flow now crosses ${formatNumber(courant, 2)} cells in a step; ` +
      `${formatNumber(suggestion)} or the adaptive step is safer`;
    notices.push({ level: 'warning', path: 'params.dt', message, suggestion });
  }
  return { sections, histograms: [], notices };
}
