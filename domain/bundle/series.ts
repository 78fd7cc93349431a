import { InputError } from '../errors.ts';
import { decodeText, forEachLine, quoted } from '../formats/text.ts';
import type { Sample } from '../run-plan.ts';

export const SERIES = 'series.csv';

const NOT_FINITE = /^(?:|nan|[+-]?inf(?:inity)?)$/i;

/** A bundle's curves up to `lastStep`. An empty cell is a gap. */
export function parseSeries(bytes: Uint8Array, lastStep: number): Sample[] {
  const samples: Sample[] = [];
  let names: string[] | undefined;
  let previous = -1;
  forEachLine(decodeText(bytes), (line, lineNumber) => {
    if (!/[^\s,]/.test(line)) return;
    const damaged = (cause: string) =>
      new InputError(`its ${SERIES} is damaged at line ${lineNumber}: ${cause}`);
    const cells = line.replaceAll('"', '').split(',');
    if (!names) {
      const [step, time, ...rest] = cells.map((cell) => cell.trim());
      if (step !== 'step' || time !== 'time') throw damaged('it must begin with "step,time"');
      const odd = rest.find((name) => !/^[a-z][\w-]{0,63}$/i.test(name));
      if (odd !== undefined) throw damaged(`${quoted(odd)} is not the name of a diagnostic`);
      names = rest;
      return;
    }
    if (cells.length !== names.length + 2) {
      throw damaged(`it has ${cells.length} cells, and the header ${names.length + 2}`);
    }
    const [step, time, ...numbers] = cells.map((cell) => {
      const value = cell.trim() === '' ? NaN : Number(cell);
      if (!Number.isNaN(value) || NOT_FINITE.test(cell.trim())) return value;
      throw damaged(`${quoted(cell)} is not a number`);
    });
    if (!Number.isSafeInteger(step) || step <= previous)
      throw damaged('steps must be whole and rise');
    if (!Number.isFinite(time)) throw damaged('the time must be finite');
    previous = step;
    if (step > lastStep) return;
    const values: Sample['values'] = {};
    names.forEach((name, column) => (values[name] = numbers[column]));
    samples.push({ step, time, values });
  });
  return samples;
}
