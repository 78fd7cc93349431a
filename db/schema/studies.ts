import { bigint, index, json, pgTable, text } from 'drizzle-orm/pg-core';
import type { Alert } from '../../domain/api/alerts.ts';
import type { Actor } from '../../domain/api/roles.ts';
import type { Condition } from '../../domain/spec/spec.ts';
import { createdAt } from './columns.ts';
import { runReference } from './runs.ts';
import { sessionReference } from './sharing.ts';

export const sweeps = pgTable(
  'sweeps',
  {
    id: text('id').primaryKey(),
    sessionId: sessionReference().notNull(),
    /** No foreign key: the table outlives the run that was forked. */
    runId: text('run_id').notNull(),
    step: bigint('step', { mode: 'number' }).notNull(),
    path: text('path').notNull(),
    forks: json('forks').$type<{ value: unknown; runId: string }[]>().notNull(),
    author: json('author').$type<Actor>().notNull(),
    createdAt: createdAt(),
  },
  (table) => [index('sweeps_session').on(table.sessionId)],
);

export const alerts = pgTable(
  'alerts',
  {
    id: text('id').primaryKey(),
    runId: runReference(),
    condition: json('condition').$type<Condition>().notNull(),
    author: json('author').$type<Actor>().notNull(),
    fired: json('fired').$type<Alert['fired']>(),
    createdAt: createdAt(),
  },
  (table) => [index('alerts_run').on(table.runId)],
);
