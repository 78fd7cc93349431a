import { bigint, index, jsonb, pgTable, primaryKey, text } from 'drizzle-orm/pg-core';
import type { Pin } from '../../domain/api/links.ts';
import type { Actor, LinkRole } from '../../domain/api/roles.ts';
import { memberReference } from './accounts.ts';
import { createdAt, moment } from './columns.ts';
import { runs } from './runs.ts';
import { sessions } from './sessions.ts';

export const sessionReference = () =>
  text('session_id').references(() => sessions.id, { onDelete: 'cascade' });

export const links = pgTable(
  'links',
  {
    id: text('id').primaryKey(),
    sessionId: sessionReference().notNull(),
    role: text('role').$type<LinkRole>().notNull(),
    label: text('label'),
    pin: jsonb('pin').$type<Pin>(),
    tokenHash: text('token_hash').notNull().unique(),
    /** A link goes with the member who made it. `null` if the admin token did. */
    createdById: memberReference('created_by_id'),
    createdBy: text('created_by').notNull(),
    expiresAt: moment('expires_at'),
    createdAt: createdAt(),
  },
  (table) => [index('links_session').on(table.sessionId)],
);

/** A browser that has opened share links. */
export const guests = pgTable('guests', {
  id: text('id').primaryKey(),
  name: text('name'),
  tokenHash: text('token_hash').notNull().unique(),
  createdAt: createdAt(),
});

export const guestLinks = pgTable(
  'guest_links',
  {
    guestId: text('guest_id')
      .notNull()
      .references(() => guests.id, { onDelete: 'cascade' }),
    linkId: text('link_id')
      .notNull()
      .references(() => links.id, { onDelete: 'cascade' }),
  },
  (table) => [primaryKey({ columns: [table.guestId, table.linkId] })],
);

export const comments = pgTable(
  'comments',
  {
    id: text('id').notNull(),
    sessionId: sessionReference().notNull(),
    /** `null` for the comment that starts a thread. Only that one is pinned and resolved. */
    threadId: text('thread_id'),
    author: jsonb('author').$type<Actor>().notNull(),
    text: text('text').notNull(),
    runId: text('run_id').references(() => runs.id, { onDelete: 'set null' }),
    step: bigint('step', { mode: 'number' }),
    point: jsonb('point').$type<number[]>(),
    view: text('view'),
    resolvedAt: moment('resolved_at'),
    resolvedBy: text('resolved_by'),
    createdAt: createdAt(),
  },
  (table) => [primaryKey({ columns: [table.sessionId, table.id] })],
);
