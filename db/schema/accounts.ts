import { boolean, index, integer, pgTable, text } from 'drizzle-orm/pg-core';
import type { TeamRole } from '../../domain/api/roles.ts';
import { createdAt, moment } from './columns.ts';

// The first four tables are better-auth's user, session, account and verification.

const updatedAt = () => moment('updated_at').notNull().defaultNow();

export const members = pgTable('members', {
  id: text('id').primaryKey(),
  name: text('name').notNull(),
  email: text('email').notNull().unique(),
  emailVerified: boolean('email_verified').notNull().default(false),
  image: text('image'),
  role: text('role').$type<TeamRole>().notNull().default('member'),
  maxRunningRuns: integer('max_running_runs'),
  maxCells: integer('max_cells'),
  createdAt: createdAt(),
  updatedAt: updatedAt(),
});

export const memberReference = (name: string) =>
  text(name).references(() => members.id, { onDelete: 'cascade' });

export const logins = pgTable(
  'logins',
  {
    id: text('id').primaryKey(),
    userId: memberReference('member_id').notNull(),
    token: text('token').notNull().unique(),
    ipAddress: text('ip_address'),
    userAgent: text('user_agent'),
    expiresAt: moment('expires_at').notNull(),
    createdAt: createdAt(),
    updatedAt: updatedAt(),
  },
  (table) => [index('logins_member').on(table.userId)],
);

export const credentials = pgTable(
  'credentials',
  {
    id: text('id').primaryKey(),
    userId: memberReference('member_id').notNull(),
    accountId: text('account_id').notNull(),
    providerId: text('provider_id').notNull(),
    password: text('password_hash'),
    accessToken: text('access_token'),
    refreshToken: text('refresh_token'),
    idToken: text('id_token'),
    accessTokenExpiresAt: moment('access_token_expires_at'),
    refreshTokenExpiresAt: moment('refresh_token_expires_at'),
    scope: text('scope'),
    createdAt: createdAt(),
    updatedAt: updatedAt(),
  },
  (table) => [index('credentials_member').on(table.userId)],
);

export const verifications = pgTable('verifications', {
  id: text('id').primaryKey(),
  identifier: text('identifier').notNull(),
  value: text('value').notNull(),
  expiresAt: moment('expires_at').notNull(),
  createdAt: createdAt(),
  updatedAt: updatedAt(),
});

export const apiTokens = pgTable('api_tokens', {
  id: text('id').primaryKey(),
  kind: text('kind').$type<'personal' | 'worker'>().notNull(),
  /** `null` for a worker token, which belongs to the installation. */
  memberId: memberReference('member_id'),
  name: text('name').notNull(),
  tokenHash: text('token_hash').notNull().unique(),
  expiresAt: moment('expires_at'),
  createdAt: createdAt(),
});

export const invites = pgTable('invites', {
  id: text('id').primaryKey(),
  /** A claim is the first owner's invitation, printed at start. */
  kind: text('kind').$type<'invite' | 'claim'>().notNull(),
  role: text('role').$type<TeamRole>().notNull(),
  label: text('label'),
  tokenHash: text('token_hash').notNull().unique(),
  createdById: memberReference('created_by_id'),
  expiresAt: moment('expires_at').notNull(),
  createdAt: createdAt(),
});

/** Values made once per installation and shared by its web nodes. */
export const settings = pgTable('settings', {
  key: text('key').primaryKey(),
  value: text('value').notNull(),
});
