import { formatBytes } from '../../domain/api/limits.ts';
import { HttpError } from '../http/errors.ts';
import type { Services } from '../services.ts';

export function diskFull(detail: string): HttpError {
  return new HttpError(507, `the server's disk is full (${detail}); free some space and run again`);
}

/** Results stop short of the last bytes, which the database needs to stay whole. */
export async function requireDiskSpace({ blobs, config }: Services, bytes = 0): Promise<void> {
  const free = await blobs.freeBytes();
  if (free - bytes >= config.diskReserve) return;
  throw diskFull(`${formatBytes(free)} free, ${formatBytes(config.diskReserve)} kept in reserve`);
}
