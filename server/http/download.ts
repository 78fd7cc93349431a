/** An answer that a browser saves under `name`, which may be a user's text. */
export function download(body: BodyInit | Uint8Array, type: string, name: string): Response {
  const plain = name.replace(/[^\w.-]+/g, '_');
  const encoded = encodeURIComponent(name.replace(/[^\p{L}\p{N} ._-]+/gu, '_'));
  return new Response(body as BodyInit, {
    headers: {
      'Content-Type': type,
      'Content-Disposition': `attachment; filename="${plain}"; filename*=UTF-8''${encoded}`,
    },
  });
}
