import { io } from 'socket.io-client';
import { MESSAGE_EVENT, PROTOCOL_VERSION, type ServerMessage } from '../../domain/protocol.ts';
import { eventually } from './eventually.ts';
import { ADMIN_TOKEN } from './server.ts';

export const wholeField = (cells: number, stride = 1) => [
  { field: 'phi', from: [0, 0, 0], to: [cells, cells, 1], stride, bits: 8 },
];

/** A socket in a session, as a page opens it. */
export function dial(url: string, sessionId: string, auth = {}) {
  const socket = io(url, {
    transports: ['websocket'],
    forceNew: true,
    auth: { protocol: PROTOCOL_VERSION, sessionId, token: ADMIN_TOKEN, ...auth },
  });
  return Object.assign(socket, {
    say: (message: unknown) => void socket.emit(MESSAGE_EVENT, message),
  });
}

/** A welcomed socket that keeps all it hears. */
export async function visit(url: string, sessionId: string, auth = {}) {
  const socket = dial(url, sessionId, auth);
  const messages: ServerMessage[] = [];
  socket.on(MESSAGE_EVENT, (message) => messages.push(message));
  const heard = (type: string) => messages.filter((message) => message.type === type);
  const hears = (type: string, matches = (_message: ServerMessage) => true) =>
    eventually(() => heard(type).find(matches), `a "${type}" message with ${matches}`);
  await hears('welcome');
  return { socket, say: socket.say, heard, hears };
}
