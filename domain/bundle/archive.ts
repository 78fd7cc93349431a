import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { formatBytes } from '../api/limits.ts';
import { InputError, messageOf } from '../errors.ts';
import { concatenate } from '../formats/bytes.ts';

const MAX_ENTRIES = 1000;
/** Deflate expands about a thousandfold at most, so one piece yields 16 MiB at most. */
const PIECE_BYTES = 16 * 1024;

/** The files of a ZIP archive by name, unless they are more than `maxBytes` together. */
export function readArchive(bytes: Uint8Array, maxBytes: number): Map<string, Uint8Array> {
  try {
    return expand(bytes, declaredBytes(bytes, maxBytes));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`it is not a ZIP archive, or is cut short (${messageOf(error)})`);
  }
}

function declaredBytes(bytes: Uint8Array, maxBytes: number): number {
  let [entries, total] = [0, 0];
  unzipSync(bytes, {
    filter({ originalSize }) {
      if (++entries > MAX_ENTRIES) throw new InputError(`it holds over ${MAX_ENTRIES} files`);
      total += originalSize;
      if (total > maxBytes) {
        throw new InputError(`it expands past the limit of ${formatBytes(maxBytes)}`);
      }
      return false;
    },
  });
  return total;
}

/** An archive can lie about its sizes, so this counts what really comes out. */
function expand(bytes: Uint8Array, declared: number): Map<string, Uint8Array> {
  const files = new Map<string, Uint8Array>();
  let total = 0;
  const unzip = new Unzip((file) => {
    const parts: Uint8Array[] = [];
    file.ondata = (error, part, isLast) => {
      if (error) throw error;
      total += part.length;
      if (total > declared) throw new InputError('it expands past the size that it declares');
      parts.push(part);
      if (isLast) files.set(file.name, concatenate(parts.splice(0)));
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += PIECE_BYTES) {
    const end = start + PIECE_BYTES;
    unzip.push(bytes.subarray(start, end), end >= bytes.length);
  }
  return files;
}
