import { randomBytes } from 'node:crypto';
import type { ServerResponse } from 'node:http';

/** An API answer is data: if a browser shows one, nothing in it runs or loads. */
export const DATA_POLICY = "default-src 'none'; frame-ancestors 'none'";

/** Next.js reads the nonce from the request's policy and puts it on its own scripts. */
export function pagePolicy(origin: string, development: boolean): string {
  const nonce = randomBytes(16).toString('base64');
  // Older Safari does not count a WebSocket to the page's own host as 'self'.
  const socketOrigin = new URL(origin).origin.replace(/^http/, 'ws').replace(/[^\w.:/-]/g, '');
  return [
    "default-src 'self'",
    `script-src 'self' 'nonce-${nonce}' 'strict-dynamic'${development ? " 'unsafe-eval'" : ''}`,
    // KaTeX and Radix position their elements with style attributes.
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' blob: data:",
    "font-src 'self' data:",
    "worker-src 'self' blob:",
    `connect-src 'self' blob: data: ${socketOrigin}`,
    "object-src 'none'",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join('; ');
}

export function setSecurityHeaders(response: ServerResponse, behindTls: boolean): void {
  response.setHeader('Referrer-Policy', 'no-referrer');
  response.setHeader('X-Content-Type-Options', 'nosniff');
  response.setHeader('X-Frame-Options', 'DENY');
  response.setHeader('Cross-Origin-Resource-Policy', 'same-origin');
  if (behindTls) response.setHeader('Strict-Transport-Security', 'max-age=15552000');
}
