export type DecimalMark = '.' | ',';

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
/** Fortran writes D or Q for E, and drops the letter before a three-digit exponent. */
const FORTRAN = /^([+-]?\d*\.?\d*)(?:[dq]([+-]?\d+)|(?<=\.\d+)([+-]\d{3}))$/i;
const GROUPED = {
  '.': /^[+-]?[1-9]\d{0,2}(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  ',': /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d+)?$/,
};
const LONGEST_NUMBER = 400;

/** A number as programs and spreadsheets write it, or undefined if `text` is not one. */
export function parseDecimal(text: string, mark: DecimalMark = '.'): number | undefined {
  if (text.length > LONGEST_NUMBER) return undefined;
  if (mark === '.' && PLAIN.test(text)) return Number(text);
  let digits = text
    .replace(/[−–]/g, '-')
    .replace(/[０-９＋－．]/g, (wide) => wide.normalize('NFKC'));
  if (GROUPED[mark].test(digits)) {
    digits = digits.replace(mark === '.' ? /[,'’\s]/g : /[.'’\s]/g, '');
  }
  if (mark === ',') {
    if (digits.includes('.') || digits.endsWith(',')) return undefined;
    digits = digits.replace(',', '.');
  }
  digits = digits.replace(FORTRAN, '$1e$2$3');
  return PLAIN.test(digits) ? Number(digits) : undefined;
}
