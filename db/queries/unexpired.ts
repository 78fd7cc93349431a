import { gt, isNull, or, type Column } from 'drizzle-orm';

/** By this process's clock, which also times the end of sockets. */
export function unexpired(expiresAt: Column) {
  return or(isNull(expiresAt), gt(expiresAt, new Date()));
}
