import type { IncomingHttpHeaders } from 'node:http';

export function toHeaders(incoming: IncomingHttpHeaders): Headers {
  return new Headers(
    Object.entries(incoming).flatMap(([name, value]) =>
      [value ?? []].flat().map((entry): [string, string] => [name, entry]),
    ),
  );
}
