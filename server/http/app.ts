import { randomUUID } from 'node:crypto';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { Hono } from 'hono';
import { observeRequest } from '../operations/metrics.ts';
import type { Services } from '../services.ts';
import { dispatch, routingPath, type ApiEnvironment } from './dispatch.ts';
import { refusalFor } from './errors.ts';
import { ROUTES } from './routes.ts';

const DISK_FULL = /^(ENOSPC|EDQUOT|53100)$/;

function isDiskFull(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  return ('code' in error && DISK_FULL.test(String(error.code))) || isDiskFull(error.cause);
}

export function createApi(services: Services): Hono<ApiEnvironment> {
  const { access, log } = services;
  const app = new Hono<ApiEnvironment>();

  app.use(async (context, next) => {
    const start = performance.now();
    await next();
    if (!context.res.headers.has('Cache-Control')) context.header('Cache-Control', 'no-store');
    // The route's pattern and not the URL, so that nothing a caller sent reaches a log or a label.
    const record = {
      method: context.req.method,
      route: context.get('route') ?? 'unknown',
      status: context.res.status,
      milliseconds: Math.round(performance.now() - start),
    };
    observeRequest(record);
    log.debug(record, 'request');
  });

  app.use((context, next) => {
    access.site.checkOrigin(context.req.raw.headers, context.req.method);
    return next();
  });

  // PGlite answers without yielding to the event loop, so a burst of requests would silence the
  // sockets until all were done. This lets one request in per turn of the loop.
  let lastAdmitted = Promise.resolve();
  app.use(async (_, next) => {
    await (lastAdmitted = lastAdmitted.then(() => nextTurn()));
    await next();
  });

  for (const route of ROUTES) {
    const { method, path } = route.endpoint;
    app.on(method, routingPath(path), (context) => {
      context.set('route', path);
      return dispatch(services, route, context);
    });
  }

  app.notFound((context) => {
    const message = `there is no such ${context.req.method} route; /api/openapi.json lists them`;
    return context.json({ message }, 404);
  });

  app.onError((error, context) => {
    const refusal = refusalFor(error);
    if (refusal) return refusal;
    const reference = randomUUID().slice(0, 8);
    // A failed query's own message repeats its parameters, which may be secrets.
    const err = 'params' in error && error.cause instanceof Error ? error.cause : error;
    log.error({ err, reference, route: context.get('route') }, 'a request failed');
    if (isDiskFull(error)) return context.json({ message: "the server's disk is full" }, 507);
    return context.json({ message: `the server failed; its log has more under ${reference}` }, 500);
  });

  return app;
}
