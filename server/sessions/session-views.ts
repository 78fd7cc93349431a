import type { Database } from '../../db/connection.ts';
import { findSession, runsOf, type SessionRow } from '../../db/queries/sessions.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { atLeast } from '../../domain/api/roles.ts';
import type { Session, SessionSummary } from '../../domain/api/sessions.ts';
import { accountRole, roleIn, type Principal } from '../access/principal.ts';
import { notFound } from '../http/errors.ts';
import { runStates } from '../runs/state.ts';

export function isActive({ status }: RunRow): boolean {
  return status === 'running' || status === 'queued';
}

export async function requireSession(db: Database, id: string): Promise<SessionRow> {
  const session = await findSession(db, id);
  if (!session) throw notFound('session');
  return session;
}

function describe(session: SessionRow, runs: RunRow[], principal: Principal) {
  const { id, title, teamAccess, ownerId, ownerName } = session;
  const changes = [session, ...runs].map(({ updatedAt }) => updatedAt.getTime());
  return {
    id,
    title,
    owner: ownerId !== null && ownerName !== null ? { id: ownerId, name: ownerName } : null,
    teamAccess,
    archived: session.archivedAt !== null,
    createdAt: session.createdAt.toISOString(),
    updatedAt: new Date(Math.max(...changes)).toISOString(),
    role: roleIn(principal, session) ?? 'viewer',
  };
}

export async function viewSession(
  db: Database,
  id: string,
  principal: Principal,
): Promise<Session> {
  const session = await requireSession(db, id);
  const runs = await runsOf(db, [id]);
  return {
    ...describe(session, runs, principal),
    canShare: atLeast(accountRole(principal, session), 'editor'),
    runs: await runStates(db, runs),
  };
}

export async function summarise(
  db: Database,
  sessions: SessionRow[],
  principal: Principal,
): Promise<SessionSummary[]> {
  const all = await runsOf(
    db,
    sessions.map(({ id }) => id),
  );
  const grouped = sessions.map(({ id }) => all.filter((run) => run.sessionId === id));
  const shown = grouped.flatMap((runs) => runs.findLast(isActive) ?? runs.slice(-1));
  const states = await runStates(db, shown);
  return sessions.map((session, index) => ({
    ...describe(session, grouped[index], principal),
    runCount: grouped[index].length,
    run: states.find((state) => state.sessionId === session.id) ?? null,
  }));
}
