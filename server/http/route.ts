import type { z } from 'zod';
import type { Endpoint, ParamsOf, SessionNeed } from '../../domain/api/endpoint.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { Grant, Principal } from '../access/principal.ts';
import type { Services } from '../services.ts';

type Parsed<Schema> = Schema extends z.ZodType ? z.output<Schema> : undefined;

/** A request that has passed its endpoint's access check, rate limit and schemas. */
export interface Call<E extends Endpoint = Endpoint> {
  services: Services;
  params: ParamsOf<E>;
  query: Parsed<E['query']>;
  body: Parsed<E['body']>;
  /** The body of an upload, which throws once it passes the size limit. */
  upload: E['upload'] extends object ? AsyncIterable<Uint8Array> : undefined;
  principal: Principal;
  actor: E['access'] extends 'anyone' ? undefined : Actor;
  grant: E['access'] extends SessionNeed ? Grant : undefined;
  request: Request;
  /** The site's address as the caller reaches it, for links. */
  origin: string;
  /** Added to the answer. */
  headers: Headers;
}

type Answer<E extends Endpoint> = E['response'] extends z.ZodType
  ? z.input<E['response']> | Response
  : Response;

export interface Route {
  endpoint: Endpoint;
  handle(call: never): unknown;
}

export function route<E extends Endpoint>(
  endpoint: E,
  handle: (call: Call<E>) => Answer<E> | Promise<Answer<E>>,
): Route {
  return { endpoint, handle };
}
