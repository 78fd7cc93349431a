import { bigint, index, pgTable, text, uniqueIndex } from 'drizzle-orm/pg-core';
import { createdAt } from './columns.ts';
import { sessionReference } from './sharing.ts';

/** Who may use a stored file: a session, or with no session, the person who uploaded it. */
export const uploads = pgTable(
  'uploads',
  {
    id: text('id').primaryKey(),
    sha256: text('sha256').notNull(),
    sessionId: sessionReference(),
    uploaderId: text('uploader_id').notNull(),
    name: text('name').notNull(),
    bytes: bigint('bytes', { mode: 'number' }).notNull(),
    createdAt: createdAt(),
  },
  (table) => [
    uniqueIndex('uploads_session').on(table.sessionId, table.sha256),
    index('uploads_content').on(table.sha256),
  ],
);
