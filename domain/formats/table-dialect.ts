import Papa from 'papaparse';
import { InputError } from '../errors.ts';
import { parseDecimal, type DecimalMark } from './decimal.ts';
import { quoted } from './text.ts';

/** How a table separates its cells and writes its numbers. A space stands for any run of blanks. */
export interface Dialect {
  delimiter: string;
  mark: DecimalMark;
}

export interface Line {
  number: number;
  text: string;
}

/** In order of preference, since a comma or a blank may also stand inside a number. */
const DELIMITERS = [';', '\t', '|', ',', ' '];
const SAMPLE_LINES = 2000;

export function splitCells(text: string, delimiter: string): string[] {
  if (delimiter === ' ') {
    return (text.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
  }
  const cells = text.includes('"')
    ? Papa.parse<string[]>(text.replaceAll(`${delimiter} "`, `${delimiter}"`), { delimiter })
        .data[0]
    : text.split(delimiter);
  return cells.map((cell) => cell.trim());
}

/** The dialect under which the most lines read as rows of numbers. */
export function detectDialect(lines: Line[]): Dialect {
  const stride = Math.ceil(lines.length / SAMPLE_LINES);
  const sample = lines.filter((_, index) => index % stride === 0);
  const candidates = DELIMITERS.flatMap((delimiter) => {
    const rows = sample.map(({ text }) => splitCells(text, delimiter));
    return (['.', ','] as const).map((mark) => ({ delimiter, mark, score: score(rows, mark) }));
  });
  const best = candidates.reduce((a, b) => (b.score > a.score ? b : a));
  if (best.score === 0) throw new InputError('no line holds two or more numbers');
  const tied = candidates.filter(
    (it) => it.delimiter === best.delimiter && it.score === best.score,
  );
  const mark = tied.length > 1 ? settleMark(lines, best.delimiter) : best.mark;
  return { delimiter: best.delimiter, mark };
}

function score(rows: string[][], mark: DecimalMark): number {
  return rows.reduce((sum, cells) => {
    const filled = cells.filter(Boolean);
    const numbers = filled.filter((cell) => parseDecimal(cell, mark) !== undefined).length;
    if (numbers === filled.length && numbers > 0 && cells.length > 1) return sum + 1;
    return numbers < 2 ? sum : sum + (numbers / filled.length) ** 2;
  }, 0);
}

/** Both marks read the sample, so each of its separators could also group thousands. */
function settleMark(lines: Line[], delimiter: string): DecimalMark {
  let doubt: { line: Line; cell: string } | undefined;
  for (const line of lines) {
    const cells = splitCells(line.text, delimiter);
    const readings = cells.map((cell) => [parseDecimal(cell, '.'), parseDecimal(cell, ',')]);
    if (readings.filter(([point, comma]) => (point ?? comma) !== undefined).length < 2) continue;
    for (const [column, [point, comma]] of readings.entries()) {
      if (point === comma) continue;
      if (point === undefined || comma === undefined) return point === undefined ? ',' : '.';
      if (cells[column].includes(',')) doubt ??= { line, cell: cells[column] };
    }
  }
  if (!doubt) return '.';
  // Spreadsheets separate cells by semicolons where the comma is the decimal mark.
  if (delimiter === ';') return ',';
  throw new InputError(
    `line ${doubt.line.number}: ${quoted(doubt.cell)} is ambiguous, as its comma may mark decimals or thousands; save the file with decimal points and no grouping`,
  );
}
