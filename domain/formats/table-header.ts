import { InputError } from '../errors.ts';
import { splitCells, type Line } from './table-dialect.ts';

/** The usual number of cells in a row of data, and the columns that hold numbers. */
export interface Layout {
  width: number;
  numeric: number[];
}

/** A spreadsheet's error values, such as #DIV/0!, start no comment. */
export const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/)+/;
const UNIT =
  /^(?:|-|[([].*[)\]]|(?:[nµumckMG]?(?:m|s|g|J|N|W|K|Pa|Hz|mol)|°?C|%|1)(?:[/*·^²³].*)?)$/;
const LINES_SEARCHED = 20;

/** The nearest line above the data that names each column, even as a comment. */
export function findHeader(above: Line[], delimiter: string, { width, numeric }: Layout) {
  const candidates = above.slice(-LINES_SEARCHED).flatMap((line) => {
    const text = line.text.replace(COMMENT, '');
    if (/^sep=.$/.test(text)) return [];
    const splits = [
      splitCells(text, delimiter),
      text.trim().split(/\s{2,}|\t/),
      splitCells(text, ','),
    ];
    const names = splits.find(
      (cells) => numeric.at(-1)! < cells.length && !cells.slice(width).some(Boolean),
    );
    // A data frame's index column has no name.
    return names && numeric.every((column) => column === 0 || names[column])
      ? [{ line, names }]
      : [];
  });
  const isUnits = (names: string[]) => names.every((name) => UNIT.test(name));
  return candidates.findLast(({ names }) => !isUnits(names)) ?? candidates.at(-1);
}

/** Unquoted decimal commas double a row's cells, and only a header can give that away. */
export function requireUnsplitNumbers(line: Line | undefined, { numeric }: Layout): void {
  if (!line || COMMENT.test(line.text)) return;
  const named = splitCells(line.text, ',').filter(Boolean).length;
  if (named < 2 || named >= numeric.length - 1) return;
  throw new InputError(
    `line ${line.number} names ${named} columns, but the rows have ${numeric.length}; if commas also mark decimals, save the file with semicolons between cells`,
  );
}
