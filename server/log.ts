import { destination, pino, stdTimeFunctions, type Logger } from 'pino';
import type { Config } from './config.ts';

/** JSON lines on standard error. A terminal gets only warnings, unless a level is set. */
export function createLog(level?: Config['logLevel']): Logger {
  return pino(
    {
      level: level ?? (process.stderr.isTTY ? 'warn' : 'info'),
      timestamp: stdTimeFunctions.isoTime,
      formatters: { level: (label) => ({ level: label }) },
    },
    // Not waited for, so that a reader who falls behind does not stall the server.
    destination({ dest: 2, sync: false, maxLength: 2 ** 20 }),
  );
}
