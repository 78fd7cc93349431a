import { InputError } from '../../domain/errors.ts';

export const DAY_MS = 24 * 60 * 60 * 1000;

const LATEST = Date.UTC(9999, 0);

/** The `expiresAt` of a request, which must lie ahead. */
export function parseExpiry(given: string | number | null | undefined): Date | null {
  if (given == null) return null;
  const time = new Date(given).getTime();
  if (time > Date.now() && time < LATEST) return new Date(time);
  throw new InputError([{ path: 'expiresAt', message: 'must be a time in the future' }]);
}
