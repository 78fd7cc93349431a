interface SeriesRow {
  step: number;
  time: number;
  values: Record<string, number | null>;
}

/** A text cell that no spreadsheet takes for a formula. */
export function csvText(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** Each function returns one line with its newline, so that a long series can be streamed. */
export function seriesCsvHeader(names: readonly string[]): string {
  return `${['step', 'time', ...names].map(csvText).join(',')}\n`;
}

/** Numbers keep every digit. A diagnostic that the sample lacks is written as NaN. */
export function seriesCsvRow({ step, time, values }: SeriesRow, names: readonly string[]): string {
  return `${[step, time, ...names.map((name) => values[name] ?? NaN)].join(',')}\n`;
}
