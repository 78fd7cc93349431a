import { bisector } from 'd3-array';
import type { Position } from '../run-plan.ts';

/** Reads one of step and time off the other, between positions in rising order. */
function convert(positions: Position[], known: keyof Position, value: number): number {
  const wanted = known === 'step' ? 'time' : 'step';
  const next = bisector((it: Position) => it[known]).left(positions, value);
  const [before, after] = [positions[next - 1], positions[next]];
  if (!before || !after) return (before ?? after)?.[wanted] ?? 0;
  const share = (value - before[known]) / (after[known] - before[known]);
  return before[wanted] + share * (after[wanted] - before[wanted]);
}

export const timeAtStep = (positions: Position[], step: number) => convert(positions, 'step', step);

export const stepAtTime = (positions: Position[], time: number) =>
  Math.round(convert(positions, 'time', time));

export function nearestStep(positions: Position[], step: number): number {
  return positions[bisector((it: Position) => it.step).center(positions, step)]?.step ?? 0;
}

/** The step `count` positions later than `step`, or earlier. It is undefined past the last. */
export function stepBeside(positions: Position[], step: number, count: number): number | undefined {
  const { left, right } = bisector((it: Position) => it.step);
  const index = count > 0 ? right(positions, step) + count - 1 : left(positions, step) + count;
  return positions[Math.max(0, index)]?.step;
}
