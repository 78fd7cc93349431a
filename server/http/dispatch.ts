import type { HttpBindings } from '@hono/node-server';
import type { Context } from 'hono';
import type { Endpoint } from '../../domain/api/endpoint.ts';
import { requireStorable } from '../../domain/storable.ts';
import { requireStanding } from '../access/policy.ts';
import { actorOf, type Principal } from '../access/principal.ts';
import type { Services } from '../services.ts';
import { limitedBody, readJson } from './body.ts';
import { parseInput } from './errors.ts';
import type { Route } from './route.ts';

export type ApiEnvironment = { Bindings: HttpBindings; Variables: { route?: string } };

const PARAM = /\{(\w+)\}(\.\w+)?/g;

/** Hono's pattern for a path. A parameter captures its extension too. */
export function routingPath(path: string): string {
  return path.replace(PARAM, (_, name: string, extension?: string) =>
    extension ? `:${name}{[^/]+\\${extension}}` : `:${name}`,
  );
}

function pathParams(path: string, captured: Record<string, string>): Record<string, string> {
  return Object.fromEntries(
    [...path.matchAll(PARAM)].map(([, name, extension]) => [
      name,
      extension ? captured[name].slice(0, -extension.length) : captured[name],
    ]),
  );
}

async function admit(
  { access }: Services,
  { access: need }: Endpoint,
  principal: Principal,
  { sessionId, runId }: Record<string, string>,
) {
  if (need === 'anyone') return {};
  if (need === 'member' || need === 'admin') return { actor: requireStanding(principal, need) };
  const grant = await access.authorize(principal, runId ? { runId } : { sessionId }, need);
  return { grant, actor: grant.actor };
}

/** Every route's way in: access, then the rate limit, then the schemas, then its handler. */
export async function dispatch(
  services: Services,
  { endpoint, handle }: Route,
  context: Context<ApiEnvironment>,
): Promise<Response> {
  const { access } = services;
  const request = context.req.raw;
  const params = pathParams(endpoint.path, context.req.param());
  requireStorable([params, context.req.query()]);

  const principal = await access.authenticate(request.headers);
  const admitted = await admit(services, endpoint, principal, params);

  const limit = endpoint.limit ?? (endpoint.method === 'get' ? undefined : 'changes');
  if (limit) {
    const address = access.site.addressOf(
      request.headers,
      context.env.incoming.socket.remoteAddress,
    );
    const person = endpoint.access === 'anyone' ? undefined : actorOf(principal);
    await access.limit(limit, person?.id ?? address);
  }

  const headers = new Headers();
  const call = {
    services,
    params,
    query: endpoint.query && parseInput(endpoint.query, context.req.query()),
    body: endpoint.body && parseInput(endpoint.body, await readJson(request)),
    upload: endpoint.upload && limitedBody(request, endpoint.upload.maxBytes),
    principal,
    ...admitted,
    request,
    origin: access.site.originOf(request.headers),
    headers,
  };
  const result = await handle(call as never);
  const response = result instanceof Response ? result : Response.json(result);
  // Hono drops the body unread, which would leave its file open.
  if (request.method === 'HEAD') await response.body?.cancel();
  for (const [name, value] of headers) response.headers.append(name, value);
  return response;
}
