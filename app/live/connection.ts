import { useEffect, useEffectEvent } from 'react';
import { io, type Socket } from 'socket.io-client';
import { create } from 'zustand';
import {
  MESSAGE_EVENT,
  PROTOCOL_VERSION,
  type ClientMessage,
  type Peer,
  type RefusalCode,
  type ServerMessage,
  type ServerMessageOf,
} from '../../domain/protocol.ts';
import type { SoleControl } from '../../domain/runs.ts';

interface Connection {
  status: 'connecting' | 'open' | 'reconnecting' | 'ended' | 'outdated';
  /** Why access has ended. */
  reason?: string;
  you?: Peer;
  soleControl: SoleControl | null;
}

const UNOPENED: Connection = { status: 'connecting', soleControl: null };
const RETRY_MS = 2000;
const NO_ACCESS: RefusalCode[] = ['unauthorized', 'forbidden', 'not-found'];

export const useConnection = create<Connection>(() => UNOPENED);

const listeners = new Set<(message: ServerMessage) => void>();
let socket: Socket | undefined;

/** Dropped while disconnected: whoever needs an answer sends again on the next `welcome`. */
export function send(message: ClientMessage): void {
  if (useConnection.getState().status === 'open') socket?.emit(MESSAGE_EVENT, message);
}

export function onAnyMessage(listener: (message: ServerMessage) => void): () => void {
  listeners.add(listener);
  return () => void listeners.delete(listener);
}

type Listener<Type> = (message: ServerMessageOf<Type>) => void;

export function onMessage<Type extends ServerMessage['type']>(
  type: Type,
  listener: Listener<Type>,
) {
  return onAnyMessage((message) => {
    if (message.type === type) listener(message as ServerMessageOf<Type>);
  });
}

export function useMessage<Type extends ServerMessage['type']>(
  type: Type,
  listener: Listener<Type>,
) {
  const listen = useEffectEvent(listener);
  useEffect(() => onMessage(type, (message) => listen(message)), [type]);
}

function receive(message: ServerMessage): void {
  if (message.type === 'welcome') {
    useConnection.setState({ status: 'open', you: message.you, soleControl: message.soleControl });
  } else if (message.type === 'sole-control') {
    useConnection.setState({ soleControl: message.soleControl });
  } else if (message.type === 'access-ended') {
    useConnection.setState({ status: 'ended', reason: message.message });
  }
  for (const listener of [...listeners]) listener(message);
}

/** Keeps this tab connected to a session until the returned function is called. */
export function connect(sessionId: string): () => void {
  const opened = io({
    auth: { protocol: PROTOCOL_VERSION, sessionId },
    // Polling would need sticky sessions between web nodes.
    transports: ['websocket'],
    reconnectionDelay: 500,
    reconnectionDelayMax: 4000,
    forceNew: true,
  });
  let retry: ReturnType<typeof setTimeout> | undefined;

  function onLost(): void {
    if (useConnection.getState().status === 'ended') return void opened.close();
    useConnection.setState({ status: 'reconnecting' });
    // Socket.IO does not retry by itself when it was the server that hung up.
    if (!opened.active) retry = setTimeout(() => opened.connect(), RETRY_MS);
  }

  opened.on(MESSAGE_EVENT, receive);
  opened.on('disconnect', onLost);
  opened.on('connect_error', ({ message, data }: Error & { data?: { code: RefusalCode } }) => {
    if (data?.code === 'version') return useConnection.setState({ status: 'outdated' });
    if (data && NO_ACCESS.includes(data.code)) {
      useConnection.setState({ status: 'ended', reason: message });
    }
    onLost();
  });
  socket = opened;

  return () => {
    clearTimeout(retry);
    opened.off().close();
    socket = undefined;
    useConnection.setState(UNOPENED, true);
  };
}
