import { randomBytes } from 'node:crypto';
import { deleteSession, insertSession, runsOf, updateSession } from '../../db/queries/sessions.ts';
import { MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import type { Actor, TeamAccess } from '../../domain/api/roles.ts';
import { deleteRun } from '../runs/delete.ts';
import type { Services } from '../services.ts';
import { removeUnusedUploads } from '../uploads/uploads.ts';

interface NewSession {
  title: string;
  teamAccess?: TeamAccess;
  actor: Actor;
}

/** Makes a session and its first run, or neither. */
export async function openSession(
  services: Services,
  { title, teamAccess, actor }: NewSession,
  createFirstRun: (sessionId: string) => Promise<string>,
): Promise<{ id: string; runId: string }> {
  const id = randomBytes(8).toString('hex');
  const ownerId = actor.kind === 'member' ? actor.id : null;
  const fitted = [...title].slice(0, MAX_TITLE_LENGTH).join('');
  await insertSession(services.db, { id, title: fitted, teamAccess, ownerId, draft: true });
  try {
    const runId = await createFirstRun(id);
    await updateSession(services.db, id, { draft: false });
    return { id, runId };
  } catch (error) {
    await removeSession(services, id);
    throw error;
  }
}

export async function removeSession(services: Services, id: string): Promise<void> {
  for (const run of await runsOf(services.db, [id])) await deleteRun(services, run.id);
  await removeUnusedUploads(services, id);
  await deleteSession(services.db, id);
}
