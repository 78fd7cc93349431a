import type { Server as HttpServer } from 'node:http';
import { and, eq, inArray, or } from 'drizzle-orm';
import { Server, type Socket } from 'socket.io';
import { runs } from '../../db/schema/runs.ts';
import {
  handshakeSchema,
  MAX_CONNECTIONS_PER_PERSON,
  MAX_MESSAGE_BYTES,
  MESSAGE_EVENT,
  PROTOCOL_VERSION,
  type ServerMessage,
} from '../../domain/protocol.ts';
import { parseInput } from '../http/errors.ts';
import { activeSoleControl } from '../runs/sole-control.ts';
import { runStates } from '../runs/state.ts';
import type { Services } from '../services.ts';
import { FrameHub } from './frames.ts';
import { Inbox, refusalOf, runChannel } from './messages.ts';
import { PresenceBoard } from './presence.ts';
import { Visitor } from './visitor.ts';

const REFRESH_MS = 3000;

const sessionChannel = (sessionId: string) => `session:${sessionId}`;

/** The browsers connected to this web node, each in the room of one session. */
export class Rooms {
  readonly io: Server;
  readonly frames: FrameHub;
  readonly presence: PresenceBoard;
  private readonly admitted = new WeakMap<Socket, Visitor>();
  private readonly visitors = new Set<Visitor>();

  constructor(
    private readonly services: Services,
    http: HttpServer,
  ) {
    this.io = new Server(http, {
      serveClient: false,
      destroyUpgrade: false,
      maxHttpBufferSize: MAX_MESSAGE_BYTES,
      connectTimeout: 20_000,
      allowRequest: ({ headers }, answer) => {
        const isTrusted = services.access.isTrusted(headers);
        answer(isTrusted ? null : 'cross-site requests are refused', isTrusted);
      },
    });
    this.frames = new FrameHub(services);
    this.presence = new PresenceBoard(services, (id, message) => this.tellLocally(id, message));
    this.io.use((socket, next) => void this.admit(socket).then(next));
    this.io.on('connection', (socket) => this.enter(this.admitted.get(socket)!));
    services.chores.every(REFRESH_MS, 'refresh the rooms', () => this.refresh());
  }

  get stats() {
    const { framesSent, frameBytesSent } = this.frames;
    return { sockets: this.visitors.size, framesSent, frameBytesSent };
  }

  /** To everyone in the session, on every web node. */
  broadcast(sessionId: string, message: ServerMessage): void {
    this.io.to(sessionChannel(sessionId)).emit(MESSAGE_EVENT, message);
  }

  tellWatchers(runId: string, message: ServerMessage): void {
    this.io.to(runChannel(runId)).emit(MESSAGE_EVENT, message);
  }

  /** Clients see a lost connection, and so come back by themselves. */
  dropAll(): void {
    for (const visitor of this.visitors) visitor.drop();
  }

  close(): void {
    this.io.engine.close();
  }

  private tellLocally(sessionId: string, message: ServerMessage): void {
    this.io.local.to(sessionChannel(sessionId)).emit(MESSAGE_EVENT, message);
  }

  /** Answers why the socket may not come in, if so. */
  private async admit(socket: Socket): Promise<Error | undefined> {
    const refuse = (code: string, message: string) =>
      Object.assign(new Error(message), { data: { code } });
    try {
      const { protocol, sessionId, token } = parseInput(handshakeSchema, socket.handshake.auth);
      if (protocol !== PROTOCOL_VERSION) {
        const versions = `speaks protocol ${PROTOCOL_VERSION}, and the client ${protocol}`;
        return refuse('version', `the server ${versions}; reload the page or update the client`);
      }
      const watch = await this.services.access.watch(
        { headers: socket.handshake.headers, token },
        sessionId,
        (message) => {
          if (!socket.connected) return void socket.conn.close(true);
          visitor.send({ type: 'access-ended', message });
          socket.disconnect(true);
        },
        () => socket.connected && this.greet(visitor),
      );
      const { id } = watch.grant.actor;
      const own = [...this.visitors].filter((it) => it.grant.actor.id === id);
      if (own.length >= MAX_CONNECTIONS_PER_PERSON) {
        watch.stop();
        return refuse('rate-limited', `one person may have ${own.length} connections at most`);
      }
      const visitor = new Visitor(socket, watch);
      this.admitted.set(socket, visitor);
      if (socket.conn.readyState !== 'open') watch.stop();
      socket.conn.once('close', watch.stop);
      // One connection is one visit, so that its limits cannot be reset by joining again.
      socket.once('disconnect', () => socket.conn.close());
      return undefined;
    } catch (error) {
      const { code, message } = refusalOf(this.services, error);
      return refuse(code, message);
    }
  }

  private enter(visitor: Visitor): void {
    const { socket, grant } = visitor;
    const inbox = new Inbox(this.services, visitor);
    socket.onAny((event, message) => inbox.receive(event === MESSAGE_EVENT ? message : undefined));
    socket.on('error', () => visitor.drop());
    socket.once('disconnect', () => {
      this.visitors.delete(visitor);
      this.presence.leave(visitor);
      for (const name of this.frames.namesOf(visitor)) this.frames.unsubscribe(visitor, name);
    });
    this.visitors.add(visitor);
    this.greet(visitor, () => {
      void socket.join(sessionChannel(grant.sessionId));
      this.presence.enter(visitor);
    });
  }

  private greet(visitor: Visitor, then = () => this.presence.changed(visitor)): void {
    activeSoleControl(this.services.db, visitor.grant.sessionId).then(
      (soleControl) => {
        if (!visitor.socket.connected) return;
        visitor.send({ type: 'welcome', you: visitor.peer, soleControl });
        then();
      },
      () => visitor.drop(),
    );
  }

  /** Keeps queue positions current, and in a cluster, watched runs while Redis is away. */
  private async refresh(): Promise<void> {
    const visitors = [...this.visitors];
    if (visitors.length === 0) return;
    const { db, config } = this.services;
    const sessionIds = new Set(visitors.map((visitor) => visitor.grant.sessionId));
    const watched = new Set(config.redisUrl ? visitors.flatMap((it) => [...it.watchedRuns]) : []);
    const isDue = or(eq(runs.status, 'queued'), inArray(runs.id, [...watched]));
    const rows = await db
      .select()
      .from(runs)
      .where(and(inArray(runs.sessionId, [...sessionIds]), isDue));
    for (const state of await runStates(db, rows)) {
      this.tellLocally(state.sessionId, { type: 'state', state });
    }
  }
}
