import { setTimeout as delay } from 'node:timers/promises';
import { sql } from 'drizzle-orm';
import { DONE } from '../../domain/api/endpoint.ts';
import { openApiDocument } from '../../domain/api/openapi.ts';
import { siteEndpoints as endpoints } from '../../domain/api/site.ts';
import { specJsonSchema } from '../../domain/api/spec-schema.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import { HttpError } from '../http/errors.ts';
import { route } from '../http/route.ts';
import type { Services } from '../services.ts';
import { VERSION } from '../version.ts';

const PROBE_MS = 5000;

function requireStarted(services: Services): void {
  if (!services.isReady()) throw new HttpError(503, 'the server is starting or stopping');
}

async function requireAnswer(part: string, probe: PromiseLike<unknown>): Promise<void> {
  const answered = Promise.resolve(probe).then(
    () => true,
    () => false,
  );
  if (await Promise.race([answered, delay(PROBE_MS, false, { ref: false })])) return;
  throw new HttpError(503, `${part} does not answer`);
}

export const siteRoutes = [
  route(endpoints.health, ({ services }) => {
    requireStarted(services);
    return DONE;
  }),

  route(endpoints.readiness, async ({ services }) => {
    requireStarted(services);
    await requireAnswer('the database', services.db.execute(sql`select 1`));
    await requireAnswer('Redis', services.bus.ping());
    return DONE;
  }),

  route(endpoints.openApi, ({ origin }) => openApiDocument(VERSION, origin)),

  route(endpoints.specSchema, specJsonSchema),

  route(endpoints.listPresets, () => ({
    presets: PRESETS.map(({ name, title, description, spec }) => ({
      name,
      title,
      description,
      spec,
    })),
  })),
];
