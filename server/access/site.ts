import { isIP } from 'node:net';
import { HttpError } from '../http/errors.ts';

export interface SiteOptions {
  /** The address that the server listens on. */
  host: string;
  /** Where people reach the server, if that is a proxy. */
  publicUrl?: string;
}

const SAFE_METHODS = ['GET', 'HEAD'];

function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d{1,3}){3}|::1|\[::1\])$/i.test(hostname);
}

function parseUrl(text: string): URL | undefined {
  return URL.canParse(text) ? new URL(text) : undefined;
}

/** Knows under which names this server answers, and refuses requests made by other sites. */
export class Site {
  /** Only people on this machine can reach it. */
  readonly isLocal: boolean;
  /** The server speaks plain HTTP, so an HTTPS address implies a proxy. */
  readonly isBehindTls: boolean;
  private readonly publicUrl?: URL;

  constructor({ host, publicUrl }: SiteOptions) {
    this.publicUrl = publicUrl ? new URL(publicUrl) : undefined;
    this.isLocal = isLoopback(host) && !publicUrl;
    this.isBehindTls = this.publicUrl?.protocol === 'https:';
  }

  originOf(headers: Headers): string {
    return this.publicUrl?.origin ?? `http://${headers.get('host')}`;
  }

  /** The client's address, taken from the proxy's own entry in X-Forwarded-For if there is one. */
  addressOf(headers: Headers, peer = 'unknown'): string {
    const forwarded = headers.get('x-forwarded-for')?.split(',').at(-1)?.trim();
    return this.isBehindTls && forwarded ? forwarded : peer;
  }

  /** Stops DNS rebinding, by which another site's name comes to point at this server. */
  checkHost(headers: Headers): void {
    const hostname = parseUrl(`http://${headers.get('host') ?? ''}`)?.hostname;
    if (hostname && this.answersTo(hostname)) return;
    const advice = 'to serve under another name, start with --public-url';
    throw new HttpError(403, `this server does not answer to that Host; ${advice}`);
  }

  /** Refuses what a page on another site asks for, except following a link. */
  checkOrigin(headers: Headers, method = 'GET'): void {
    const origin = headers.get('origin');
    const fromElsewhere = ['cross-site', 'same-site'].includes(headers.get('sec-fetch-site') ?? '');
    const followsLink =
      SAFE_METHODS.includes(method) && headers.get('sec-fetch-dest') === 'document';
    if (
      (origin !== null && !this.isOwnOrigin(origin, headers)) ||
      (fromElsewhere && !followsLink)
    ) {
      const advice = 'behind a proxy, start with --public-url';
      throw new HttpError(403, `cross-site requests are refused; ${advice}`);
    }
  }

  private answersTo(hostname: string): boolean {
    if (isLoopback(hostname)) return true;
    if (this.isLocal) return false;
    // With no public URL the names are unknown, and a wrong one carries no cookie of ours.
    if (!this.publicUrl) return true;
    return hostname === this.publicUrl.hostname || isIP(hostname.replace(/^\[|\]$/g, '')) > 0;
  }

  private isOwnOrigin(origin: string, headers: Headers): boolean {
    const url = parseUrl(origin);
    if (!url) return false;
    if (url.origin === this.publicUrl?.origin) return true;
    if (url.hostname === this.publicUrl?.hostname && this.isBehindTls) return false;
    return url.host === headers.get('host')?.toLowerCase();
  }
}
