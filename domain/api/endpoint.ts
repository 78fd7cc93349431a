import { z } from 'zod';
import type { RateLimit } from './limits.ts';
import type { Role } from './roles.ts';

/**
 * Who may use a route. `member` is anyone with an account, `admin` an owner of the installation.
 * A role is needed in the session that the path's `{sessionId}` or `{runId}` names, and
 * `teammate` is an editor there who has an account.
 */
export type Need = 'anyone' | 'member' | 'admin' | SessionNeed;
export type SessionNeed = Role | 'teammate';

/** One HTTP route. The server, the OpenAPI document and the client are all made from these. */
export interface Endpoint {
  method: 'get' | 'post' | 'put' | 'patch' | 'delete';
  /** Parameters stand in braces and may have an extension: `/fields/{name}.npy`. */
  path: string;
  summary: string;
  access: Need;
  query?: z.ZodObject;
  /** A JSON body. */
  body?: z.ZodType;
  /** The body is a file of at most this size. */
  upload?: { maxBytes: number };
  /** A JSON answer. */
  response?: z.ZodType;
  /** The answer is a file of this media type. */
  file?: string;
  limit?: RateLimit;
}

export function endpoint<const E extends Endpoint>(definition: E): E {
  return definition;
}

type ParamNames<Path> = Path extends `${string}{${infer Name}}${infer Rest}`
  ? Name | ParamNames<Rest>
  : never;

export type ParamsOf<E extends Endpoint> = Record<ParamNames<E['path']>, string>;

export function paramNames(path: string): string[] {
  return [...path.matchAll(/\{(\w+)\}/g)].map((match) => match[1]);
}

export const errorSchema = z.object({
  message: z.string(),
  problems: z
    .array(z.object({ path: z.string(), message: z.string(), suggestion: z.unknown().optional() }))
    .optional(),
});

export const doneSchema = z.object({ ok: z.literal(true) });
export const DONE = { ok: true } as const;
