import { applyChange, type Change } from '../edits.ts';
import type { ClientMessageOf, ServerMessage, ServerMessageOf } from '../protocol.ts';
import type { Author, Edit, RunState } from '../runs.ts';
import { valueAt } from '../spec/paths.ts';
import type { Spec } from '../spec/spec.ts';

/** A run's log, held so that nobody else writes to it meanwhile. */
export interface OpenLog {
  state: RunState;
  spec: Spec;
  editWithId(id: string): Promise<Edit | undefined>;
  editsAfter(seq: number): Promise<Edit[]>;
  append(edit: Edit, spec: Spec): Promise<void>;
}

export interface RoomHost {
  /** Resolves once whatever `work` appended is safely stored. */
  withLog<Result>(runId: string, work: (log: OpenLog) => Promise<Result>): Promise<Result>;
  /** To all who watch the run. It may be lost. */
  broadcast(runId: string, message: ServerMessage): void;
}

/** Orders edits: validate, store under the next sequence number, and only then tell anyone. */
export class RunRoom {
  constructor(private readonly host: RoomHost) {}

  snapshot({ runId, afterSeq }: ClientMessageOf<'watch'>): Promise<ServerMessageOf<'snapshot'>> {
    return this.host.withLog(runId, async ({ state, spec, editsAfter }) => ({
      type: 'snapshot',
      state,
      spec,
      afterSeq,
      edits: await editsAfter(afterSeq),
    }));
  }

  /** Answers the stored edit, which for a repeated id is the first one. */
  async submit(runId: string, id: string, change: Change, author: Author): Promise<Edit> {
    const { edit, isNew } = await this.host.withLog(runId, async (log) => {
      const repeated = await log.editWithId(id);
      if (repeated) return { edit: repeated, isNew: false };
      const spec = applyChange(log.spec, change);
      const edit = recordOf(change, log.spec, { id, seq: log.state.seq + 1, author });
      await log.append(edit, spec);
      return { edit, isNew: true };
    });
    if (isNew) this.host.broadcast(runId, { type: 'edit', runId, edit });
    return edit;
  }
}

/** The log entry for a change to the spec `before`. */
export function recordOf(
  change: Change,
  before: Spec,
  { id, seq, author }: { id: string; seq: number; author: Author },
): Edit {
  const createdAt = new Date().toISOString();
  const record = { id, seq, step: null, author: author.name, authorId: author.id, createdAt };
  if (change.type === 'stroke') return { ...change, ...record };
  return { ...change, ...record, previous: valueAt(before, change.path) ?? null };
}
