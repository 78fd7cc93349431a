import { useRef } from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import type { Position } from '../../domain/run-plan.ts';
import type { Display } from '../../domain/view/display.ts';
import { formatCount } from '../ui/format.ts';
import { writeText } from '../ui/write-text.ts';

/** Writes a picture's changing texts without a render. */
export function useCaptions() {
  const figure = useRef<HTMLElement>(null);
  const write = (selector: string, text: string) =>
    writeText(figure.current?.querySelector(selector), text);
  return {
    figure,
    /** A picture of two runs has two positions. */
    showPositions(positions: Position[], { units, subtracts }: Display): void {
      const texts = positions.map(({ step, time }) =>
        `Step ${formatCount(step)} · t = ${formatNumber(time)} ${units.time}`.trim(),
      );
      write('[data-position]', texts.join(subtracts ? ' minus ' : ' and '));
      figure.current?.setAttribute('data-step', String(positions[0].step));
    },
    showReading: (text = '') => write('output', text),
  };
}
