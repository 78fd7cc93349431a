import { setImmediate as nextTurn } from 'node:timers/promises';
import type { RunRow } from '../../db/schema/runs.ts';
import { atLeast, type Role } from '../../domain/api/roles.ts';
import { InputError } from '../../domain/errors.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import {
  clientMessageSchema,
  MAX_MESSAGES_PER_SECOND,
  MAX_SUBSCRIPTIONS,
  MAX_WATCHED_RUNS,
  type ClientMessage,
  type ClientMessageOf,
  type RefusalCode,
  type ServerMessageOf,
} from '../../domain/protocol.ts';
import { Serial } from '../../domain/serial.ts';
import { HttpError, notFound, parseInput } from '../http/errors.ts';
import { runRoom, submitEdit } from '../runs/edits.ts';
import { requireRun } from '../runs/state.ts';
import type { Services } from '../services.ts';
import type { Visitor } from './visitor.ts';

/** The least role that may send each message. */
const MESSAGE_ROLES: Record<ClientMessage['type'], Role> = {
  watch: 'viewer',
  unwatch: 'viewer',
  edit: 'editor',
  subscribe: 'viewer',
  unsubscribe: 'viewer',
  'frame-ack': 'viewer',
  presence: 'viewer',
};

const MAX_WAITING_MESSAGES = 64;
/** Messages that a stalled network may deliver all at once. */
const BURST = 4 * MAX_MESSAGES_PER_SECOND;

const CODES: Record<number, RefusalCode> = {
  401: 'unauthorized',
  403: 'forbidden',
  404: 'not-found',
  409: 'conflict',
  429: 'rate-limited',
};

export const runChannel = (runId: string) => `run:${runId}`;

type Refusal = Pick<ServerMessageOf<'refused'>, 'code' | 'message' | 'problems'>;

export function refusalOf({ log }: Services, error: unknown): Refusal {
  if (error instanceof InputError) {
    return { code: 'invalid', message: error.message, problems: error.problems };
  }
  if (error instanceof HttpError) {
    return { code: CODES[error.status] ?? 'invalid', message: error.message, problems: [] };
  }
  log.warn({ err: error }, 'could not answer a socket');
  return { code: 'unavailable', message: 'the server cannot do this just now', problems: [] };
}

/** Checks and carries out one visitor's messages, in order. */
export class Inbox {
  private readonly turns = new Serial();
  private allowance = { messages: BURST, at: performance.now() };

  constructor(
    private readonly services: Services,
    private readonly visitor: Visitor,
  ) {}

  receive(input: unknown): void {
    if (this.isFlooding()) return this.visitor.drop();
    this.handle(input).catch((error: unknown) =>
      this.visitor.send({ type: 'refused', ...refusalOf(this.services, error), ...echoOf(input) }),
    );
  }

  private isFlooding(): boolean {
    const at = performance.now();
    const earned = ((at - this.allowance.at) / 1000) * MAX_MESSAGES_PER_SECOND;
    this.allowance = { messages: Math.min(BURST, this.allowance.messages + earned) - 1, at };
    return this.allowance.messages < 0;
  }

  private async handle(input: unknown): Promise<void> {
    const message = parseInput(clientMessageSchema, input);
    // These two are frequent and need no database, so they skip the line.
    if (message.type === 'frame-ack' || message.type === 'presence') return this.obey(message);
    if (this.turns.size >= MAX_WAITING_MESSAGES) {
      throw new HttpError(429, 'too many messages are waiting for an answer');
    }
    await this.turns.run(async () => {
      await nextTurn();
      if (this.visitor.socket.connected) await this.obey(message);
    });
  }

  private async obey(message: ClientMessage): Promise<void> {
    const { visitor } = this;
    const { frames, presence } = this.services.rooms;
    const needed = MESSAGE_ROLES[message.type];
    if (!atLeast(visitor.grant.role, needed)) {
      throw new HttpError(403, `this needs the ${needed} role, and yours is ${visitor.grant.role}`);
    }
    switch (message.type) {
      case 'watch':
        return this.watch(message);
      case 'unwatch':
        visitor.watchedRuns.delete(message.runId);
        return visitor.socket.leave(runChannel(message.runId));
      case 'edit':
        return this.edit(message);
      case 'subscribe':
        return this.subscribe(message);
      case 'unsubscribe':
        return frames.unsubscribe(visitor, message.subscription);
      case 'frame-ack':
        return frames.acknowledge(visitor, message.subscription);
      case 'presence':
        visitor.presence = { ...visitor.presence, ...message.presence };
        return presence.changed(visitor);
    }
  }

  private async runInSession(runId: string): Promise<RunRow> {
    const run = await requireRun(this.services.db, runId);
    if (run.sessionId !== this.visitor.grant.sessionId) throw notFound('run');
    return run;
  }

  private async watch(message: ClientMessageOf<'watch'>): Promise<void> {
    const { socket, watchedRuns } = this.visitor;
    const { id } = await this.runInSession(message.runId);
    if (!watchedRuns.has(id) && watchedRuns.size >= MAX_WATCHED_RUNS) {
      throw new InputError(`one connection may watch at most ${MAX_WATCHED_RUNS} runs`);
    }
    watchedRuns.add(id);
    // Joined first, so that no edit falls between the snapshot and the broadcasts.
    await socket.join(runChannel(id));
    this.visitor.send(await runRoom(this.services).snapshot(message));
  }

  private async edit({ runId, id, change }: ClientMessageOf<'edit'>): Promise<void> {
    const { actor } = this.visitor.grant;
    await this.services.access.limit('edits', actor.id);
    await this.runInSession(runId);
    const edit = await submitEdit(this.services, runId, change, actor, id);
    // The broadcast does not reach a sender who is not watching, and a repeat causes none.
    this.visitor.send({ type: 'edit', runId, edit });
  }

  private async subscribe({ subscription, runId, request }: ClientMessageOf<'subscribe'>) {
    const { frames } = this.services.rooms;
    const { spec } = await this.runInSession(runId);
    const fields = describeSpec(spec).fields.map((field) => field.name);
    const unknown = request.find((patch) => !fields.includes(patch.field));
    if (unknown) {
      throw new InputError(`unknown field "${unknown.field}"; this run has ${fields.join(', ')}`);
    }
    if (new Set([...frames.namesOf(this.visitor), subscription]).size > MAX_SUBSCRIPTIONS) {
      throw new InputError(`one connection may have at most ${MAX_SUBSCRIPTIONS} subscriptions`);
    }
    if (this.visitor.socket.connected) frames.subscribe(this.visitor, subscription, runId, request);
  }
}

/** What lets a client match a refusal to its message, even a malformed one. */
function echoOf(input: unknown) {
  const short = (key: string) => {
    const value = (input as Record<string, unknown> | null | undefined)?.[key];
    return typeof value === 'string' && value.length <= 100 ? value : undefined;
  };
  const [request, runId, id, subscription] = ['type', 'runId', 'id', 'subscription'].map(short);
  return { request, runId, id, subscription };
}
