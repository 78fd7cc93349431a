import { and, asc, eq, gt } from 'drizzle-orm';
import type { Edit } from '../domain/runs.ts';
import type { Database } from './connection.ts';
import { edits } from './schema/runs.ts';

const ROWS_PER_INSERT = 500;

function editOf({ runId, change, createdAt, ...record }: typeof edits.$inferSelect): Edit {
  return { ...record, ...change, createdAt: createdAt.toISOString() } as Edit;
}

export async function listEdits(db: Database, runId: string, afterSeq = 0): Promise<Edit[]> {
  const rows = await db
    .select()
    .from(edits)
    .where(and(eq(edits.runId, runId), gt(edits.seq, afterSeq)))
    .orderBy(asc(edits.seq));
  return rows.map(editOf);
}

export async function findEdit(db: Database, runId: string, id: string): Promise<Edit | undefined> {
  const rows = await db
    .select()
    .from(edits)
    .where(and(eq(edits.runId, runId), eq(edits.id, id)));
  return rows.map(editOf).at(0);
}

export async function insertEdits(db: Database, runId: string, list: Edit[]): Promise<void> {
  const rows = list.map(({ id, seq, step, author, authorId, createdAt, ...change }) => {
    return { runId, id, seq, step, author, authorId, createdAt: new Date(createdAt), change };
  });
  for (let first = 0; first < rows.length; first += ROWS_PER_INSERT) {
    await db.insert(edits).values(rows.slice(first, first + ROWS_PER_INSERT));
  }
}

export async function markApplied(db: Database, runId: string, seq: number, step: number) {
  await db
    .update(edits)
    .set({ step })
    .where(and(eq(edits.runId, runId), eq(edits.seq, seq)));
}
