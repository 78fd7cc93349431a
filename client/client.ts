import type { z } from 'zod';
import { paramNames, type Endpoint, type ParamsOf } from '../domain/api/endpoint.ts';
import { ENDPOINTS, type Endpoints } from '../domain/api/endpoints.ts';
import { ApiError } from './api-error.ts';

export interface ClientOptions {
  /** The server's address. A page leaves it out. */
  url?: string;
  /** A personal token, a share link's, or the admin token. A page relies on its cookie. */
  token?: string;
  fetch?: typeof fetch;
}

/** A query's values may be given as text or as what the text stands for. */
type QueryOf<E> = E extends { query: infer Query extends z.ZodObject }
  ? { [Key in keyof z.input<Query>]: z.input<Query>[Key] | z.output<Query>[Key & string] }
  : unknown;
type BodyOf<E> = E extends { body: infer Body extends z.ZodType } ? z.input<Body> : unknown;
type UploadOf<E> = E extends { upload: object } ? { file: Blob | Uint8Array } : unknown;
type AddressOf<E extends Endpoint> = {
  [Key in keyof ParamsOf<E>]: string | number;
} & QueryOf<E>;

/** The path's parameters, the query and the body, in one object. */
type InputOf<E extends Endpoint> = AddressOf<E> & BodyOf<E> & UploadOf<E>;
type OutputOf<E> = E extends { response: infer Answer extends z.ZodType }
  ? z.output<Answer>
  : Uint8Array<ArrayBuffer>;

interface CallOptions {
  signal?: AbortSignal;
}

/** The input may be left out if all of it is optional. */
type Takes<Given, Result> = object extends Given
  ? (input?: Given, options?: CallOptions) => Result
  : (input: Given, options?: CallOptions) => Result;

type Method<E extends Endpoint> = Takes<InputOf<E>, Promise<OutputOf<E>>>;

/** One method per route. A file comes back as bytes, and a refusal throws an `ApiError`. */
export type Client = { [Name in keyof Endpoints]: Method<Endpoints[Name]> } & {
  /** Each route's address, for a download link. */
  url: { [Name in keyof Endpoints]: Takes<AddressOf<Endpoints[Name]>, string> };
};

type Input = Record<string, unknown>;

const queryNames = ({ query }: Endpoint) => Object.keys(query?.shape ?? {});

function pathAndQuery(endpoint: Endpoint, input: Input): string {
  const path = paramNames(endpoint.path).reduce(
    (filled, name) => filled.replace(`{${name}}`, encodeURIComponent(String(input[name]))),
    endpoint.path,
  );
  const query = new URLSearchParams();
  for (const name of queryNames(endpoint)) {
    const value = input[name];
    if (value == null) continue;
    query.set(name, typeof value === 'object' ? JSON.stringify(value) : String(value));
  }
  return String(query) ? `${path}?${query}` : path;
}

function bodyOf(endpoint: Endpoint, input: Input): BodyInit | undefined {
  if (endpoint.upload) return input.file as BodyInit;
  if (!endpoint.body) return undefined;
  const inAddress = [...paramNames(endpoint.path), ...queryNames(endpoint)];
  const entries = Object.entries(input).filter(([name]) => !inAddress.includes(name));
  return JSON.stringify(Object.fromEntries(entries));
}

export function createClient({ url = '', token, fetch: send }: ClientOptions = {}): Client {
  const address = (endpoint: Endpoint, input: Input = {}) =>
    url.replace(/\/+$/, '') + pathAndQuery(endpoint, input);

  async function call(endpoint: Endpoint, input: Input = {}, { signal }: CallOptions = {}) {
    const headers = new Headers();
    if (token) headers.set('Authorization', `Bearer ${token}`);
    if (endpoint.body) headers.set('Content-Type', 'application/json');
    if (endpoint.upload) headers.set('Content-Type', 'application/octet-stream');
    const response = await (send ?? fetch)(address(endpoint, input), {
      method: endpoint.method.toUpperCase(),
      headers,
      body: bodyOf(endpoint, input),
      signal,
    });
    if (!response.ok) throw await ApiError.from(response);
    return endpoint.response ? response.json() : new Uint8Array(await response.arrayBuffer());
  }

  const perEndpoint = (action: typeof call | typeof address) =>
    Object.fromEntries(
      Object.entries<Endpoint>(ENDPOINTS).map(([name, endpoint]) => [
        name,
        (input?: Input, options?: CallOptions) => action(endpoint, input, options),
      ]),
    );
  return { ...perEndpoint(call), url: perEndpoint(address) } as unknown as Client;
}
