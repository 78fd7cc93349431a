import { parse, serialize } from 'hono/utils/cookie';
import type { CookieOptions } from './logins.ts';

const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** Names a browser that has opened share links. Which links it holds is in the database. */
export class GuestCookie {
  private readonly name: string;
  private readonly secure: boolean;

  constructor({ prefix, secure }: CookieOptions) {
    this.name = `${secure ? '__Secure-' : ''}${prefix}.guest`;
    this.secure = secure;
  }

  read(headers: Headers): string | undefined {
    return parse(headers.get('cookie') ?? '', this.name)[this.name];
  }

  set(token: string, answer: Headers): void {
    this.write(token, YEAR_SECONDS, answer);
  }

  clear(answer: Headers): void {
    this.write('', 0, answer);
  }

  private write(value: string, maxAge: number, answer: Headers): void {
    const options = { maxAge, path: '/', httpOnly: true, secure: this.secure };
    answer.append('Set-Cookie', serialize(this.name, value, { ...options, sameSite: 'Lax' }));
  }
}
