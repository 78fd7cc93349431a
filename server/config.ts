import { resolve } from 'node:path';
import { z } from 'zod';
import { InputError } from '../domain/errors.ts';

const MEBIBYTE = 2 ** 20;
const SIZE_UNITS: Record<string, number> = { k: 2 ** 10, m: MEBIBYTE, g: 2 ** 30, t: 2 ** 40 };

const whole = (min: number, max: number) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number({ error }).int(error).min(min, error).max(max, error);
};

const seconds = z.coerce.number({ error: 'must be a number of seconds' }).positive();

const size = z
  .string()
  .regex(/^\d+(\.\d+)?\s*[kmgt]i?b?$/i, 'must be a size such as 500MiB or 20GiB')
  .transform((text) => parseFloat(text) * SIZE_UNITS[text.toLowerCase().match(/[kmgt]/)![0]]);

const address = (protocol: RegExp, example: string) =>
  z.url({ protocol, error: `must be an address such as ${example}` });

const MAX_SLOTS = 64;

/** Each setting's environment variable and schema. A command-line option overrides it. */
const SETTINGS = {
  host: ['PHASEDECK_HOST', z.string().default('127.0.0.1')],
  port: ['PHASEDECK_PORT', whole(0, 65535).default(3000)],
  data: ['PHASEDECK_DATA', z.string().default('.phasedeck')],
  publicUrl: ['PHASEDECK_PUBLIC_URL', address(/^https?$/, 'https://sim.example.org').optional()],
  slots: ['PHASEDECK_SLOTS', whole(0, MAX_SLOTS).default(2)],
  diskBudget: ['PHASEDECK_DISK_BUDGET', size.prefault('10GiB')],
  diskReserve: ['PHASEDECK_DISK_RESERVE', size.prefault('128MiB')],
  checkpointSeconds: ['PHASEDECK_CHECKPOINT_SECONDS', seconds.default(10)],
  workerTimeoutSeconds: ['PHASEDECK_WORKER_TIMEOUT_SECONDS', seconds.default(30)],
  adminToken: ['PHASEDECK_ADMIN_TOKEN', z.string().optional()],
  workerToken: ['PHASEDECK_WORKER_TOKEN', z.string().optional()],
  databaseUrl: [
    'DATABASE_URL',
    address(/^postgres(ql)?$/, 'postgres://user@host/phasedeck').optional(),
  ],
  redisUrl: ['REDIS_URL', address(/^rediss?$/, 'redis://host:6379').optional()],
  logLevel: [
    'PHASEDECK_LOG_LEVEL',
    z.enum(['debug', 'info', 'warn', 'error', 'silent']).optional(),
  ],
} as const;

const WORKER_SETTINGS = {
  server: ['PHASEDECK_SERVER', address(/^https?$/, 'https://sim.example.org')],
  token: ['PHASEDECK_WORKER_TOKEN', z.string("is required: make one on the server's admin page")],
  slots: ['PHASEDECK_SLOTS', whole(1, MAX_SLOTS).default(1)],
  memory: ['PHASEDECK_WORKER_MEMORY', size.optional()],
  logLevel: SETTINGS.logLevel,
} as const;

type Environment = Record<string, string | undefined>;
type Table = Record<string, readonly [variable: string, schema: z.ZodType]>;
type Options<Of> = { [Name in keyof Of]?: string | number };
type Values<Of extends Table> = { [Name in keyof Of]: z.output<Of[Name][1]> };

export type ConfigOptions = Options<typeof SETTINGS>;
export type WorkerOptions = Options<typeof WORKER_SETTINGS>;
export type Config = Omit<Values<typeof SETTINGS>, 'data'> & { dataDirectory: string };

function read<Of extends Table>(table: Of, options: Options<Of>, env: Environment) {
  const entries = Object.entries(table).map(([name, [variable, schema]]) => {
    const given = options[name];
    const parsed = schema.safeParse(given ?? (env[variable] || undefined));
    if (parsed.success) return [name, parsed.data];
    const flag = `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
    const path = given === undefined ? variable : flag;
    throw new InputError([{ path, message: parsed.error.issues[0].message }]);
  });
  return Object.fromEntries(entries) as Values<Of>;
}

export function readConfig(options: ConfigOptions = {}, env: Environment = process.env): Config {
  const { data, ...settings } = read(SETTINGS, options, env);
  if (settings.redisUrl && !settings.databaseUrl) {
    throw new InputError('REDIS_URL needs DATABASE_URL: web nodes must share one PostgreSQL');
  }
  return { ...settings, dataDirectory: resolve(data) };
}

export function readWorkerConfig(options: WorkerOptions, env = process.env) {
  const { memory, ...settings } = read(WORKER_SETTINGS, options, env);
  return { ...settings, memoryBytes: memory };
}
