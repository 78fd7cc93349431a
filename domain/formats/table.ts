import { InputError } from '../errors.ts';
import { inFile, recognisedKind, wrongKind } from './bytes.ts';
import { parseDecimal } from './decimal.ts';
import { MAX_TABLE_BYTES, requireWithinLimit } from './limits.ts';
import { detectDialect, splitCells, type Dialect, type Line } from './table-dialect.ts';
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
const COMMENT = /^\s*(?:#(?!N\/A)|%|!|\/\/)+/;
const GAP = /^(?:|[+-]?nan|#?n\/?a|null|none|[-–—]{1,3}|[+-]?inf(?:inity)?)$/i;
const UNIT = /^(?:|[([].*[)\]])$/;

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
  const { width, numeric } = layoutOf(rows);
  const isData = ({ values }: Row) =>
    numeric.some((column) => Number.isFinite(values[column])) &&
    numeric.every((column) => column >= values.length || values[column] !== undefined);

  const first = rows.findIndex((row) => isData(row) && numbersIn(row) > 1);
  if (first < 0) throw new InputError('no line holds a full row of numbers');
  const above = lines.filter((line) => line.number < rows[first].number);
  const header = findHeader(above.slice(-20), dialect, width, numeric);
  const last = rows.findLastIndex((row) => isData(row) || Number.isFinite(row.values[numeric[0]]));
  const headings = new Set(above.map((line) => line.text));
  const body = rows.slice(first, last + 1).filter((row) => !headings.has(row.text));
  for (const row of body) {
    const mayBeShort = dialect.delimiter !== ' ' && row !== rows.at(-1);
    requireComplete(row, width, numeric, mayBeShort);
  }

  const footer = rows[last + 1];
  return {
    columns: numeric.map((column) => ({
      name: header?.[column] || `column ${column + 1}`,
      values: body.map((row) => row.values[column] ?? NaN),
    })),
    hasHeader: header !== undefined,
    warnings: footer ? [`the text from line ${footer.number} on is ignored`] : [],
  };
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

/** The usual number of cells in a row of data, and the columns that hold numbers. */
function layoutOf(rows: Row[]): { width: number; numeric: number[] } {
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

function requireComplete(row: Row, width: number, numeric: number[], mayBeShort: boolean): void {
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

/** The nearest line above the data that names each column, even as a comment. */
function findHeader(above: Line[], { delimiter }: Dialect, width: number, numeric: number[]) {
  for (const line of above.toReversed()) {
    const text = line.text.replace(COMMENT, '');
    if (/^sep=.$/.test(text)) continue;
    const splits = [
      splitCells(text, delimiter),
      text.trim().split(/\s{2,}|\t/),
      splitCells(text, ','),
    ];
    const names = splits.find(
      (cells) => numeric.at(-1)! < cells.length && !cells.slice(width).some(Boolean),
    );
    // A data frame's index column has no name.
    const isNamed = names && numeric.every((column) => column === 0 || names[column]);
    if (isNamed && !names.every((name) => UNIT.test(name))) return names;
    const given = splits[0].filter(Boolean).length;
    if (
      delimiter === ',' &&
      line === above.at(-1) &&
      text === line.text &&
      given > 1 &&
      given < numeric.length - 1
    ) {
      throw new InputError(
        `line ${line.number} names ${given} columns, but the rows have ${width}; if commas also mark decimals, save the file with semicolons between cells`,
      );
    }
  }
  return undefined;
}
