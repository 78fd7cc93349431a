import type { IncomingMessage, RequestListener, ServerResponse } from 'node:http';
import { getRequestListener } from '@hono/node-server';
import type { Services } from '../services.ts';
import { createApi } from './app.ts';
import { HttpError } from './errors.ts';
import { toHeaders } from './headers.ts';
import { DATA_POLICY, pagePolicy, setSecurityHeaders } from './security-headers.ts';

type PageHandler = (request: IncomingMessage, response: ServerResponse) => unknown;

const API_PATH = /^\/(api|healthz|readyz|metrics)([/?]|$)/;

/** Answers the API itself, and hands every other request to the pages. */
export function createRequestListener(
  services: Services,
  pages?: PageHandler,
  { development = false } = {},
): RequestListener {
  const { site } = services.access;
  const api = getRequestListener(createApi(services).fetch, { overrideGlobalObjects: false });

  function serve(request: IncomingMessage, response: ServerResponse): unknown {
    const headers = toHeaders(request.headers);
    setSecurityHeaders(response, site.isBehindTls);
    site.checkHost(headers);
    if (!pages || API_PATH.test(request.url ?? '')) {
      response.setHeader('Content-Security-Policy', DATA_POLICY);
      return api(request, response);
    }
    const policy = pagePolicy(site.originOf(headers), development);
    request.headers['content-security-policy'] = policy;
    response.setHeader('Content-Security-Policy', policy);
    return pages(request, response);
  }

  return async (request, response) => {
    try {
      await serve(request, response);
    } catch (error) {
      const refusal = error instanceof HttpError ? error : undefined;
      if (!refusal) services.log.error({ err: error }, 'a page failed');
      if (response.headersSent) return void response.destroy();
      response.writeHead(refusal?.status ?? 500, { 'Content-Type': 'application/json' });
      response.end(JSON.stringify({ message: refusal?.message ?? 'the page failed' }));
    }
  };
}
