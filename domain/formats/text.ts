import { startsWith, viewOf } from './bytes.ts';

/** Text as editors and spreadsheets save it, with `\n` line ends and no byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  // Old DOS tools end a file with Ctrl-Z, and joined files keep their marks.
  return decode(bytes)
    .replace(/\r+\n?/g, '\n')
    .replaceAll('\ufeff', '')
    .replaceAll('\x1a', '');
}

function decode(bytes: Uint8Array): string {
  if (startsWith(bytes, '\xff\xfe\0\0')) return decodeUtf32(bytes, true);
  if (startsWith(bytes, '\0\0\xfe\xff')) return decodeUtf32(bytes, false);
  const wide = utf16Encoding(bytes);
  if (wide) return new TextDecoder(wide).decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Digits are the same in every legacy code page, so a wrong guess can only garble a label.
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function utf16Encoding(bytes: Uint8Array): string | undefined {
  if (startsWith(bytes, '\xff\xfe')) return 'utf-16le';
  if (startsWith(bytes, '\xfe\xff')) return 'utf-16be';
  const sample = bytes.subarray(0, 512);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += Number(byte === 0)));
  if (Math.min(...zeros) > 0 || Math.max(...zeros) <= sample.length / 4) return undefined;
  return zeros[1] > 0 ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = viewOf(bytes);
  const units = new Uint16Array(bytes.length >> 2).map((_, index) =>
    Math.min(view.getUint32(4 * index, littleEndian), 0xfffd),
  );
  return new TextDecoder('utf-16le').decode(units);
}

/** Visits each line without holding them all. */
export function forEachLine(text: string, visit: (line: string, lineNumber: number) => void): void {
  for (let start = 0, lineNumber = 1; start < text.length; lineNumber++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    visit(text.slice(start, end), lineNumber);
    start = end + 1;
  }
}

/** Part of a file, short enough to show in a message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

export function escapeXml(text: string): string {
  return text.replace(/\p{Cc}/gu, ' ').replace(/[<>&"']/g, (it) => `&#${it.charCodeAt(0)};`);
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
