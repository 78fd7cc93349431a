import { boolean, json, pgTable, text } from 'drizzle-orm/pg-core';
import type { TeamAccess } from '../../domain/api/roles.ts';
import type { SoleControl } from '../../domain/runs.ts';
import { createdAt, moment } from './columns.ts';

export const sessions = pgTable('sessions', {
  id: text('id').primaryKey(),
  title: text('title').notNull(),
  /** A member's id, or null for a session made with the admin token. */
  ownerId: text('owner_id'),
  teamAccess: text('team_access').$type<TeamAccess>().notNull().default('editor'),
  /** Kept after it runs out, so read it through `activeSoleControl`. */
  soleControl: json('sole_control').$type<SoleControl>(),
  /** Still being made, and so listed to nobody. One that a crash leaves behind is removed. */
  draft: boolean('draft').notNull().default(false),
  archivedAt: moment('archived_at'),
  createdAt: createdAt(),
  updatedAt: moment('updated_at').notNull().defaultNow(),
});
