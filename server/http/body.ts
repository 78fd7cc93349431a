import { formatBytes, MAX_JSON_BYTES } from '../../domain/api/limits.ts';
import { InputError, messageOf } from '../../domain/errors.ts';
import { decodeText } from '../../domain/formats/text.ts';
import { requireStorable } from '../../domain/storable.ts';
import { HttpError } from './errors.ts';

/** A request's body. One that is declared too large is refused before any of it is read. */
export function limitedBody(request: Request, maxBytes: number): AsyncIterable<Uint8Array> {
  const tooLarge = () =>
    new HttpError(413, `the body is too large: the limit is ${formatBytes(maxBytes)}`);
  if (Number(request.headers.get('content-length')) > maxBytes) throw tooLarge();

  return (async function* () {
    const reader = request.body?.getReader();
    for (let bytes = 0; reader;) {
      const { done, value } = await reader.read().catch(() => {
        throw new InputError('the connection ended before the whole body arrived');
      });
      if (done) return;
      bytes += value.length;
      if (bytes > maxBytes) throw tooLarge();
      yield value;
    }
  })();
}

async function collect(chunks: AsyncIterable<Uint8Array>): Promise<Buffer> {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

/** The media type is not checked, so `curl -d` works; the Origin check stops forged forms. */
export async function readJson(request: Request): Promise<unknown> {
  const text = decodeText(await collect(limitedBody(request, MAX_JSON_BYTES)));
  let value: unknown;
  try {
    value = text.trim() === '' ? {} : JSON.parse(text);
  } catch (error) {
    throw new InputError(`the body is not JSON: ${messageOf(error)}`);
  }
  requireStorable(value);
  return value;
}
