import { InputError } from '../errors.ts';
import { inFile, recognisedKind, wrongKind } from './bytes.ts';
import { parseDecimal } from './decimal.ts';
import { MAX_TABLE_BYTES, requireWithinLimit } from './limits.ts';
import { detectDialect, splitCells, type Dialect, type Line } from './table-dialect.ts';
import { COMMENT, findHeader, requireUnsplitNumbers, type Layout } from './table-header.ts';
import { decodeText, quoted } from './text.ts';

/** The numeric columns of a text file: two or more, of equal length. A gap is NaN. */
export interface Table {
  columns: { name: string; values: number[] }[];
  /** False if the columns are merely numbered. */
  hasHeader: boolean;
  warnings: string[];
}

interface Row extends Line {
  cells: string[];
  /** Undefined for a cell of text. */
  values: (number | undefined)[];
}

const MAX_COLUMNS = 1024;
const GAP = /^(?:|[+-]?nan|#?n\/?a|#[a-z/0]+[!?]|null|none|[-–—]{1,3}|[+-]?inf(?:inity)?)$/i;

/** Reads reference data as people save it, or says which line prevents that. */
export function readTable(bytes: Uint8Array, fileName = 'the table'): Table {
  requireWithinLimit(fileName, bytes.length, MAX_TABLE_BYTES);
  return inFile(fileName, () => {
    const text = decodeText(bytes);
    if (recognisedKind(bytes) || text.includes('\0')) throw wrongKind(bytes, 'a table in text');
    return parseTable(text);
  });
}

function parseTable(text: string): Table {
  const lines = text
    .split('\n')
    .map((line, index) => ({ number: index + 1, text: line }))
    .filter((line) => /[^\s,;|"]/.test(line.text));
  const content = lines.filter((line) => !COMMENT.test(line.text));
  const dialect = detectDialect(content);
  const rows = content.map((line) => toRow(line, dialect));
  const layout = layoutOf(rows);
  const linesAbove = (row: Row) => lines.filter((line) => line.number < row.number);
  const headerAbove = (row: Row) => findHeader(linesAbove(row), dialect.delimiter, layout);
  const { first, last } = findData(rows, layout, (row) => headerAbove(row) !== undefined);

  const above = linesAbove(rows[first]);
  const header = headerAbove(rows[first]);
  if (!header && dialect.delimiter === ',') requireUnsplitNumbers(above.at(-1), layout);
  const headings = new Set(above.map((line) => line.text));
  const body = rows.slice(first, last + 1).filter((row) => !headings.has(row.text));
  for (const row of body) {
    requireComplete(row, layout, dialect.delimiter !== ' ' && row !== rows.at(-1));
  }

  const warnings = [];
  if (header?.names.some((name) => parseDecimal(name, dialect.mark) !== undefined)) {
    warnings.push(`line ${header.line.number} is taken as the header, though it holds numbers`);
  }
  if (rows[last + 1]) warnings.push(`the text from line ${rows[last + 1].number} on is ignored`);
  const columns = layout.numeric.map((column) => ({
    name: header?.names[column] || `column ${column + 1}`,
    values: body.map((row) => row.values[column] ?? NaN),
  }));
  return { columns, hasHeader: header !== undefined, warnings };
}

/** The span of the data. It takes in a flawed row at either end, so that the flaw is reported. */
function findData(rows: Row[], { numeric }: Layout, hasHeaderAbove: (row: Row) => boolean) {
  const hasNumber = ({ values }: Row) =>
    values.length > numeric.at(-1)! && numeric.some((column) => Number.isFinite(values[column]));
  const isClean = ({ values }: Row) => numeric.every((column) => values[column] !== undefined);
  let first = rows.findIndex((row) => hasNumber(row) && isClean(row));
  if (first < 0) throw new InputError('no line holds a full row of numbers');
  if (first > 0 && hasNumber(rows[first - 1]) && hasHeaderAbove(rows[first - 1])) first--;
  const last = rows.findLastIndex(
    (row) => (hasNumber(row) && isClean(row)) || Number.isFinite(row.values[numeric[0]]),
  );
  return { first, last };
}

function toRow(line: Line, { delimiter, mark }: Dialect): Row {
  const cells = splitCells(line.text.replace(/\s#\s.*/, ''), delimiter);
  if (cells.length > MAX_COLUMNS) {
    throw new InputError(`line ${line.number} has more than ${MAX_COLUMNS} columns`);
  }
  const values = cells.map(
    (cell) => parseDecimal(cell, mark) ?? (GAP.test(cell) ? NaN : undefined),
  );
  return { ...line, cells, values };
}

const numbersIn = (row: Row) => row.values.filter(Number.isFinite).length;

function layoutOf(rows: Row[]): Layout {
  const candidates = rows.filter((row) => numbersIn(row) > 1);
  const counts = new Array<number>(MAX_COLUMNS + 1).fill(0);
  for (const { cells } of candidates) counts[cells.length]++;
  const width = counts.lastIndexOf(Math.max(...counts));
  const numeric = Array.from({ length: width }, (_, column) => column).filter((column) => {
    const numbers = candidates.filter((row) => Number.isFinite(row.values[column])).length;
    const words = candidates.filter((row) => row.values[column] === undefined).length;
    return numbers > 0 && numbers >= words;
  });
  if (numeric.length < 2) throw new InputError('the table needs two columns of numbers');
  return { width, numeric };
}

function requireComplete(row: Row, { width, numeric }: Layout, mayBeShort: boolean): void {
  const { cells, values, number } = row;
  const word = numeric.find((column) => column < cells.length && values[column] === undefined);
  if (word !== undefined) {
    throw new InputError(
      `line ${number}, column ${word + 1}: ${quoted(cells[word])} is not a number`,
    );
  }
  const isShort = cells.length <= numeric.at(-1)! && !mayBeShort;
  if (isShort || cells.slice(width).some(Boolean)) {
    const cause = isShort ? 'the file may be truncated' : 'a cell may hold the separator';
    throw new InputError(
      `line ${number} has ${cells.length} of the usual ${width} cells; ${cause}`,
    );
  }
}
