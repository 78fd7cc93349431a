import { InputError } from '../errors.ts';

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}

export function bytesOf(values: ArrayBufferView): Uint8Array {
  return new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
}

export function utf8(text: string): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode(text);
}

export function latin1(bytes: Uint8Array): string {
  return new TextDecoder('latin1').decode(bytes);
}

export function startsWith(bytes: Uint8Array, signature: string): boolean {
  return [...signature].every((character, index) => bytes[index] === character.charCodeAt(0));
}

export function concatenate(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

const FOREIGN_SIGNATURES = {
  'PK\x03\x04': 'a ZIP archive (such as .npz, .3mf or .xlsx)',
  '\x1f\x8b': 'a gzip archive',
  '\xff\xd8\xff': 'a JPEG picture',
  '\x89PNG': 'a PNG picture',
  '\x93NUMPY': 'an NPY array',
  '%PDF': 'a PDF document',
  '\xd0\xcf\x11\xe0': 'an old Office document',
  'version https://git-lfs': 'a Git LFS pointer',
};

/** What a file of the wrong kind really is, if its first bytes tell. */
export function recognisedKind(bytes: Uint8Array): string | undefined {
  if (bytes.length === 0) return 'empty';
  return Object.entries(FOREIGN_SIGNATURES).find(([start]) => startsWith(bytes, start))?.[1];
}

export function wrongKind(bytes: Uint8Array, expected: string): InputError {
  const kind = recognisedKind(bytes);
  return new InputError(`the file is ${kind ? `${kind}, ` : ''}not ${expected}`);
}

/** Runs a reader, and puts the file's name in front of its complaint. */
export function inFile<Result>(fileName: string, read: () => Result): Result {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${fileName}: ${error.message}`) : error;
  }
}
