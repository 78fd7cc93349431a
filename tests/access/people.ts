import { eq } from 'drizzle-orm';
import { io } from 'socket.io-client';
import { createClient } from '../../client/index.ts';
import { links } from '../../db/schema/sharing.ts';
import { MESSAGE_EVENT, PROTOCOL_VERSION } from '../../domain/protocol.ts';

export const PASSWORD = 'correct horse battery';

export const PATIENCE = { timeout: 120_000 };

export const TINY = { preset: 'two-droplets', set: { 'grid.cells': [16, 16] } };

/** A client that keeps cookies and sends its Origin, as a page does. */
export function browser(url, extraHeaders = {}) {
  const jar = new Map();
  const headers = () => ({
    origin: url,
    ...(jar.size > 0 && { cookie: [...jar.values()].join('; ') }),
    ...extraHeaders,
  });
  async function send(address, init: RequestInit = {}) {
    const own = Object.fromEntries(new Headers(init.headers));
    const response = await fetch(address, { ...init, headers: { ...headers(), ...own } });
    for (const cookie of response.headers.getSetCookie()) {
      const [pair] = cookie.split(';');
      const [name, value] = pair.split('=');
      if (value) jar.set(name, pair);
      else jar.delete(name);
    }
    return response;
  }
  return { ...createClient({ url, fetch: send }), headers, send };
}

/** A client with a Bearer token and no Origin, as a script is. */
export function script(url, token) {
  const headers = () => (token ? { authorization: `Bearer ${token}` } : {});
  return { ...createClient({ url, token }), headers };
}

export async function invitedMember(url, owner, name, role = 'member') {
  const { token } = await owner.createInvite({ role });
  const member = browser(url);
  const email = `${name.toLowerCase()}@example.org`;
  await member.acceptInvite({ token, name, email, password: PASSWORD });
  return { ...member, email, id: (await member.getMe()).member.id };
}

export async function guestOf(url, link, name?) {
  const guest = browser(url);
  await guest.redeemLink({ token: link.token });
  if (name) await guest.setName({ name });
  return guest;
}

/** A link that expired soon from the start could run out before a busy machine had used it. */
export async function hastenExpiry({ services }, link, milliseconds) {
  const expiresAt = new Date(Date.now() + milliseconds);
  await services.db.update(links).set({ expiresAt }).where(eq(links.id, link.id));
  await services.access.recheck();
  return expiresAt;
}

/** The status of a call's refusal, or 200. */
export function statusOf(call) {
  return call.then(
    () => 200,
    (error) => error.status ?? Promise.reject(error),
  );
}

/** Joins a session's room. It rejects if the server refuses the connection. */
export async function connect(url, sessionId, headers) {
  const socket = io(url, {
    transports: ['websocket'],
    reconnection: false,
    forceNew: true,
    auth: { protocol: PROTOCOL_VERSION, sessionId },
    extraHeaders: headers,
  });
  const messages = [];
  socket.on(MESSAGE_EVENT, (message) => messages.push(message));
  const ended = new Promise((resolve) => socket.on('disconnect', resolve));
  await new Promise((resolve, reject) => {
    socket.on(MESSAGE_EVENT, resolve).on('connect_error', reject);
  });
  return { socket, messages, ended, send: (message) => socket.emit(MESSAGE_EVENT, message) };
}
