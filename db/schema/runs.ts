import {
  bigint,
  customType,
  doublePrecision,
  index,
  integer,
  json,
  pgTable,
  primaryKey,
  text,
  uniqueIndex,
} from 'drizzle-orm/pg-core';
import type { Series } from '../../domain/api/results.ts';
import type { Change } from '../../domain/edits.ts';
import type { RunEvent, RunState, RunStatus } from '../../domain/runs.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { Engine, Intent, StopCause } from '../../domain/worker-protocol.ts';
import { createdAt, moment } from './columns.ts';
import { sessions } from './sessions.ts';

// Specs are `json`, not `jsonb`, which would reorder their keys.

const wide = (name: string) => bigint(name, { mode: 'number' });
const binary = customType<{ data: Uint8Array }>({ dataType: () => 'bytea' });

export const runs = pgTable(
  'runs',
  {
    id: text('id').primaryKey(),
    sessionId: text('session_id')
      .notNull()
      .references(() => sessions.id, { onDelete: 'cascade' }),
    name: text('name').notNull(),
    preset: text('preset'),
    /** No foreign key: a fork holds its own copy of the past and outlives its parent. */
    parentId: text('parent_id'),
    forkStep: wide('fork_step'),
    initialSpec: json('initial_spec').$type<Spec>().notNull(),
    /** The spec after edit `seq`. */
    spec: json('spec').$type<Spec>().notNull(),
    seq: integer('seq').notNull().default(0),
    appliedSeq: integer('applied_seq').notNull().default(0),
    revision: wide('revision').notNull().default(0),

    // What people asked for. `command` counts their requests, so a stale stop is recognised.
    intent: text('intent').$type<Intent>().notNull().default('pause'),
    untilStep: wide('until_step'),
    /** The stop rule that the run was told to go on past. */
    passedStop: json('passed_stop').$type<Spec['stop']>(),
    command: integer('command').notNull().default(0),
    startedBy: text('started_by'),
    queuedAt: moment('queued_at'),

    // What workers reported.
    status: text('status').$type<RunStatus>().notNull().default('paused'),
    cause: text('cause').$type<StopCause>(),
    reason: text('reason'),
    step: wide('step').notNull().default(0),
    time: doublePrecision('time').notNull().default(0),
    sampledStep: wide('sampled_step'),
    diagnostics: json('diagnostics').$type<RunState['diagnostics']>().notNull().default({}),
    stepsPerSecond: doublePrecision('steps_per_second'),
    activity: json('activity').$type<RunState['activity']>(),
    engine: json('engine').$type<Engine>(),

    // Who may write. Each claim raises `epoch`.
    epoch: integer('epoch').notNull().default(0),
    workerId: text('worker_id'),
    nodeId: text('node_id'),
    leaseUntil: moment('lease_until'),
    /** Workers lost since the run last got past `crashStep`. */
    crashes: integer('crashes').notNull().default(0),
    crashStep: wide('crash_step').notNull().default(0),

    createdAt: createdAt(),
    updatedAt: moment('updated_at').notNull().defaultNow(),
  },
  (table) => [index('runs_session').on(table.sessionId), index('runs_status').on(table.status)],
);

export type RunRow = typeof runs.$inferSelect;

export const runReference = () =>
  text('run_id')
    .notNull()
    .references(() => runs.id, { onDelete: 'cascade' });

export const edits = pgTable(
  'edits',
  {
    runId: runReference(),
    seq: integer('seq').notNull(),
    id: text('id').notNull(),
    change: json('change').$type<Change & { previous?: unknown }>().notNull(),
    step: wide('step'),
    author: text('author').notNull(),
    authorId: text('author_id').notNull(),
    createdAt: createdAt(),
  },
  (table) => [
    primaryKey({ columns: [table.runId, table.seq] }),
    uniqueIndex('edits_id').on(table.runId, table.id),
  ],
);

/** Consecutive samples, as rows of little-endian float64: step, time, then each of `names`. */
export const sampleChunks = pgTable(
  'sample_chunks',
  {
    runId: runReference(),
    firstStep: wide('first_step').notNull(),
    lastStep: wide('last_step').notNull(),
    count: integer('count').notNull(),
    names: text('names').array().notNull(),
    data: binary('data').notNull(),
    /** A long chunk's samples in a few buckets, which is all that a wide plot reads. */
    summary: json('summary').$type<Series>(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.firstStep] })],
);

export const SNAPSHOT_KINDS = ['checkpoint', 'frame'] as const;
export type SnapshotKind = (typeof SNAPSHOT_KINDS)[number];

/** The checkpoints and overview frames whose bytes are in the blob store. */
export const snapshots = pgTable(
  'snapshots',
  {
    runId: runReference(),
    kind: text('kind').$type<SnapshotKind>().notNull(),
    step: wide('step').notNull(),
    time: doublePrecision('time').notNull(),
    bytes: wide('bytes').notNull(),
  },
  (table) => [primaryKey({ columns: [table.runId, table.kind, table.step] })],
);

export const runEvents = pgTable(
  'run_events',
  {
    id: integer('id').primaryKey().generatedByDefaultAsIdentity(),
    runId: runReference(),
    kind: text('kind').$type<RunEvent['kind']>().notNull(),
    step: wide('step').notNull(),
    message: text('message').notNull(),
    author: text('author'),
    createdAt: createdAt(),
  },
  (table) => [index('run_events_run').on(table.runId)],
);
