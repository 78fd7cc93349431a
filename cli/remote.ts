import { ApiError } from '../client/api-error.ts';
import type { Client } from '../client/client.ts';
import { InputError, messageOf } from '../domain/errors.ts';

/** Uses a running server, with the token from the environment. */
export async function withServer<Result>(
  url: string,
  use: (
    client: Client,
    stream: (address: string) => Promise<AsyncIterable<Uint8Array>>,
  ) => Promise<Result>,
): Promise<Result> {
  if (!/^https?:\/\//.test(url) || !URL.canParse(url)) {
    throw new InputError(`--server must be an address such as http://127.0.0.1:3000, not "${url}"`);
  }
  const token = process.env.PHASEDECK_TOKEN || process.env.PHASEDECK_ADMIN_TOKEN;
  if (!token)
    throw new InputError('set PHASEDECK_TOKEN to a personal token, or PHASEDECK_ADMIN_TOKEN');

  const send: typeof fetch = (address, init) =>
    fetch(address, init).catch((error: Error) => {
      throw new Error(`cannot reach ${url}: ${messageOf(error.cause ?? error)}`);
    });
  async function stream(address: string) {
    const response = await send(address, { headers: { Authorization: `Bearer ${token}` } });
    if (!response.ok) throw await ApiError.from(response);
    return response.body as unknown as AsyncIterable<Uint8Array>;
  }
  const { createClient } = await import('../client/client.ts');
  return use(createClient({ url, token, fetch: send }), stream).catch((error: unknown) => {
    throw error instanceof ApiError && error.status < 500 ? new InputError(error.message) : error;
  });
}
