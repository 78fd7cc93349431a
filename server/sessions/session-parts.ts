import type { Database } from '../../db/connection.ts';
import { findSessionRights } from '../../db/queries/session-rights.ts';
import { InputError } from '../../domain/errors.ts';
import type { SessionPart } from '../../domain/protocol.ts';
import type { Services } from '../services.ts';

/** Tells the session's open pages to fetch a part of it again. */
export function announce({ rooms }: Services, sessionId: string, part: SessionPart): void {
  rooms.broadcast(sessionId, { type: 'changed', part });
}

/** For a run named in a request's body, which the route's access check does not see. */
export async function requireRunIn(db: Database, sessionId: string, runId: string): Promise<void> {
  if ((await findSessionRights(db, { runId }))?.id === sessionId) return;
  throw new InputError([{ path: 'runId', message: 'is not a run of this session' }]);
}
