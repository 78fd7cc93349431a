import { Readable } from 'node:stream';

type Content = string | Blob | Uint8Array | AsyncIterable<Uint8Array>;

/** An answer that a browser shows, or a script reads. */
export function inline(content: Content, type: string): Response {
  return new Response(bodyOf(content), { headers: { 'Content-Type': type } });
}

/** An answer that a browser saves under `name`, which may be a user's text. */
export function download(content: Content, type: string, name: string): Response {
  const plain = name.replace(/[^\w.-]+/g, '_');
  const encoded = encodeURIComponent(name.replace(/[^\p{L}\p{N} ._-]+/gu, '_'));
  const response = inline(content, type);
  const disposition = `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`;
  response.headers.set('Content-Disposition', disposition);
  return response;
}

function bodyOf(content: Content): BodyInit {
  if (typeof content === 'string' || !(Symbol.asyncIterator in content)) return content as BodyInit;
  const stream =
    content instanceof Readable ? content : Readable.from(content, { objectMode: false });
  return Readable.toWeb(stream) as ReadableStream;
}
