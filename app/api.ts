import { ApiError, createClient } from '../client/index.ts';

/** Browsers word a network failure each in their own obscure way. */
async function explainedFetch(...request: Parameters<typeof fetch>): Promise<Response> {
  try {
    return await fetch(...request);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    throw new Error('the server cannot be reached', { cause: error });
  }
}

export const api = createClient({ fetch: explainedFetch });

/** True for an answer that asking again would not change. */
export function isRefusal(error: unknown): error is ApiError {
  return error instanceof ApiError && error.status < 500 && error.status !== 429;
}
