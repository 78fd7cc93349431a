import { and, eq, ne, sql } from 'drizzle-orm';
import type { Database } from '../../db/connection.ts';
import { members } from '../../db/schema/accounts.ts';
import { runs, type RunRow } from '../../db/schema/runs.ts';
import { sessions } from '../../db/schema/sessions.ts';
import type { Actor } from '../../domain/api/roles.ts';
import { InputError } from '../../domain/errors.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { whyNoWorkerFits } from '../fleet/capacity.ts';
import type { Services } from '../services.ts';

/** The member whose limits apply. A guest acts on the session owner's account. */
export async function accountFor(db: Database, sessionId: string, actor: Actor) {
  if (actor.kind !== 'guest') return actor.id;
  const [session] = await db.select().from(sessions).where(eq(sessions.id, sessionId));
  return session?.ownerId ?? null;
}

const memberWithId = (db: Database, id: string | null) =>
  db
    .select()
    .from(members)
    .where(eq(members.id, id ?? ''));

export async function requireWithinCellLimit(db: Database, spec: Spec, accountId: string | null) {
  const [member] = await memberWithId(db, accountId);
  const { cellCount } = resolveGrid(spec.grid);
  if (member?.maxCells == null || cellCount <= member.maxCells) return;
  const message = `the grid has ${cellCount} cells, and the limit for ${member.name} is ${member.maxCells}`;
  throw new InputError([{ path: 'grid.cells', message }]);
}

/** Refuses a grid past the member's limit, or one that no connected worker can hold. */
export async function checkRunFits(
  { db, fleet }: Services,
  spec: Spec,
  actor: Actor,
  sessionId: string,
): Promise<void> {
  await requireWithinCellLimit(db, spec, await accountFor(db, sessionId, actor));
  const message = whyNoWorkerFits(fleet.everyWorker(), spec);
  if (message) throw new InputError([{ path: 'grid.cells', message }]);
}

/** Why the member who started the run may not have another one running, if so. */
export async function whyOverRunLimit(tx: Database, run: RunRow): Promise<string | undefined> {
  // The lock makes two web nodes count one after the other.
  const [member] = await memberWithId(tx, run.startedBy).for('no key update');
  if (member?.maxRunningRuns == null) return undefined;
  const isOther = and(eq(runs.startedBy, member.id), ne(runs.id, run.id));
  const running = await tx.$count(runs, sql`${isOther} and ${eq(runs.status, 'running')}`);
  if (running < member.maxRunningRuns) return undefined;
  return `${member.name} has reached their limit of ${member.maxRunningRuns} running at once`;
}
