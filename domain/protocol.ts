/*
 * The browser's live channel: one Socket.IO connection per tab and session, on which both sides
 * emit MESSAGE_EVENT with one of the unions below. Any message may be lost with its connection,
 * so each is safe to repeat. Run control, alerts and sole control are set over HTTP.
 */
import { z } from 'zod';
import { roleSchema } from './api/roles.ts';
import { changeSchema } from './edits.ts';
import { frameRequestSchema } from './frames/frame.ts';
import {
  editIdSchema,
  editSchema,
  runEventSchema,
  runStateSchema,
  liveSampleSchema,
  soleControlSchema,
  stepSchema,
  storedSpecSchema,
} from './runs.ts';

export const PROTOCOL_VERSION = 1;
export const MESSAGE_EVENT = 'message';
export const MAX_MESSAGE_BYTES = 256 * 1024;
/** Sustained. A client that sends more is disconnected. */
export const MAX_MESSAGES_PER_SECOND = 250;
export const MAX_CONNECTIONS_PER_PERSON = 500;
export const MAX_WATCHED_RUNS = 16;
export const MAX_SUBSCRIPTIONS = 8;

const id = editIdSchema.max(64);

/** Socket.IO's `auth`. A refused connection's error has `data: {code: RefusalCode}`. */
export const handshakeSchema = z.object({
  protocol: z.int(),
  sessionId: id,
  /** A personal or share-link token, where there is no cookie. */
  token: z.string().max(512).optional(),
});

export const presenceSchema = z.strictObject({
  runId: id.nullable(),
  /** In physical coordinates. */
  cursor: z.array(z.number()).max(3).nullable(),
  /** The path of the value being edited. */
  editing: z.string().max(200).nullable(),
  /** The view as its URL query, for followers. */
  view: z.string().max(2000).nullable(),
  /** The `id` of the peer being followed. */
  following: id.nullable(),
});
export type Presence = z.infer<typeof presenceSchema>;

export const NO_PRESENCE: Presence = {
  runId: null,
  cursor: null,
  editing: null,
  view: null,
  following: null,
};

/** One open tab. A person with two tabs is two peers with one `personId`. */
const peerSchema = z.object({
  id,
  personId: z.string(),
  name: z.string(),
  role: roleSchema,
  presence: presenceSchema,
});
export type Peer = z.infer<typeof peerSchema>;

const message = <const Type extends string, Shape extends z.ZodRawShape>(
  type: Type,
  shape: Shape,
) => z.strictObject({ type: z.literal(type), ...shape });

export const clientMessageSchema = z.discriminatedUnion('type', [
  /** Asks for a `snapshot`, then for the run's edits and samples as they come. */
  message('watch', {
    runId: id,
    afterSeq: z
      .int()
      .min(0)
      .max(2 ** 31 - 1),
  }),
  message('unwatch', { runId: id }),
  /** Answered by an `edit` with the same id, or by `refused`. */
  message('edit', { runId: id, id: editIdSchema, change: changeSchema }),
  /** Starts or replaces the subscription of that name. */
  message('subscribe', { subscription: id, runId: id, request: frameRequestSchema }),
  message('unsubscribe', { subscription: id }),
  /** The subscription's last frame has been drawn, so the newest may be sent. */
  message('frame-ack', { subscription: id }),
  message('presence', { presence: presenceSchema.partial() }),
]);
export type ClientMessage = z.infer<typeof clientMessageSchema>;

export const REFUSAL_CODES = [
  'invalid',
  'unauthorized',
  'forbidden',
  'not-found',
  'conflict',
  'version',
  // These two pass, and the message is worth sending again.
  'rate-limited',
  'unavailable',
] as const;
export type RefusalCode = (typeof REFUSAL_CODES)[number];

/** What a `changed` message asks the page to fetch again. */
export const SESSION_PARTS = ['session', 'runs', 'comments', 'links', 'sweeps', 'alerts'] as const;
export type SessionPart = (typeof SESSION_PARTS)[number];

export const serverMessageSchema = z.discriminatedUnion('type', [
  /** First on every connection, and again if the person's name or role changes. */
  message('welcome', { you: peerSchema, soleControl: soleControlSchema.nullable() }),
  /** `spec` holds after edit `state.seq`, and `edits` are those after `afterSeq`. */
  message('snapshot', {
    state: runStateSchema,
    spec: storedSpecSchema,
    afterSeq: z.int(),
    edits: z.array(editSchema),
  }),
  /** Sent for every run of the session, watched or not. */
  message('state', { state: runStateSchema }),
  message('edit', { runId: id, edit: editSchema }),
  message('applied', { runId: id, seq: z.int(), step: stepSchema }),
  /** `afterStep` is that of the sample before these, by which a client notices a gap. */
  message('samples', {
    runId: id,
    afterStep: stepSchema.nullable(),
    samples: z.array(liveSampleSchema),
  }),
  /** Alerts, stops and moves, for every run of the session. */
  message('event', { event: runEventSchema }),
  /** `bytes` are for `decodeFrame`, and answer the request whose `frameKey` is `key`. */
  message('frame', {
    subscription: id,
    runId: id,
    key: z.string(),
    bytes: z.custom<Uint8Array | ArrayBuffer>(),
  }),
  /** Everyone who is here, you included. */
  message('peers', { peers: z.array(peerSchema) }),
  message('presence', { changes: z.array(z.object({ id, presence: presenceSchema })) }),
  message('sole-control', { soleControl: soleControlSchema.nullable() }),
  message('changed', { part: z.enum(SESSION_PARTS) }),
  message('refused', {
    code: z.enum(REFUSAL_CODES),
    message: z.string(),
    problems: z.array(
      z.object({ path: z.string(), message: z.string(), suggestion: z.unknown().optional() }),
    ),
    /** The refused message's type, and its `runId`, edit `id` or `subscription`. */
    request: z.string().optional(),
    runId: id.optional(),
    id: editIdSchema.optional(),
    subscription: id.optional(),
  }),
  /** The link was revoked or has expired, or the session is gone. The server then disconnects. */
  message('access-ended', { message: z.string() }),
]);
export type ServerMessage = z.infer<typeof serverMessageSchema>;

export type ClientMessageOf<Type> = Extract<ClientMessage, { type: Type }>;
export type ServerMessageOf<Type> = Extract<ServerMessage, { type: Type }>;
