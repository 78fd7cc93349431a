import { applyChange, applyIfValid, type Change } from '../edits.ts';
import { InputError } from '../errors.ts';
import type { ClientMessage, RefusalCode, ServerMessage, ServerMessageOf } from '../protocol.ts';
import { changeOf, type Edit, type RunState } from '../runs.ts';
import type { Spec } from '../spec/spec.ts';

export interface PendingEdit {
  id: string;
  change: Change;
}

/** A new object after every change. */
export interface RunView {
  state: RunState;
  /** The server's spec with this client's pending edits on top. */
  spec: Spec;
  edits: Edit[];
  pending: PendingEdit[];
}

interface ReplicaOptions {
  /** May lose the message. */
  send(message: ClientMessage): void;
  onChange?(view: RunView): void;
  /** Two people set one value at once, one of them here, and `later` won. */
  onOverwritten?(earlier: Edit, later: Edit): void;
  newId?(): string;
}

interface Outgoing extends PendingEdit {
  /** The last edit that its author had seen. */
  baseSeq: number;
  sent: boolean;
  waiters: { resolve(edit: Edit): void; reject(error: Error): void }[];
}

const PASSING_REFUSALS: RefusalCode[] = ['rate-limited', 'unavailable'];
/** Another's edit this soon after ours is reported, though its author may have seen ours. */
const CONFLICT_MILLISECONDS = 10_000;

// `crypto.randomUUID` is missing on plain-HTTP pages.
const randomId = () => crypto.getRandomValues(new Uint32Array(4)).join('-');

/**
 * One client's copy of a run. It knows no transport and no clock, and converges on the server's
 * log however messages are delayed, repeated or dropped. One edit is in flight at a time, which
 * keeps an author's edits in order.
 */
export class RunReplica {
  /** Undefined until the first snapshot. */
  view?: RunView;

  private confirmed?: { state: RunState; spec: Spec; edits: Edit[] };
  private readonly outbox: Outgoing[] = [];
  private readonly ownIds = new Set<string>();
  private isBehind = true;

  constructor(
    readonly runId: string,
    private readonly options: ReplicaOptions,
  ) {}

  /** Call on every new connection. */
  connected(): void {
    this.isBehind = true;
    this.tick();
  }

  /** Repeats what has had no answer. Call about once a second while connected. */
  tick(): void {
    if (this.isBehind) this.watch();
    this.sendNext();
  }

  /** Shows the change at once. Resolves when it is stored, and rejects if it is refused. */
  async edit(change: Change): Promise<Edit> {
    if (!this.view) throw new Error('the run has not loaded yet');
    applyChange(this.view.spec, change);
    const outgoing = this.enqueue(change);
    const stored = new Promise<Edit>((resolve, reject) => {
      outgoing.waiters.push({ resolve, reject });
    });
    this.publish();
    return stored;
  }

  receive(message: ServerMessage): void {
    if (message.type === 'snapshot' && message.state.id === this.runId) this.adopt(message);
    else if (message.type === 'state' && message.state.id === this.runId) this.adoptState(message);
    else if (!('runId' in message) || message.runId !== this.runId) return;
    else if (message.type === 'edit') this.append(message.edit);
    else if (message.type === 'applied') this.markApplied(message);
    else if (message.type === 'refused') this.withdraw(message);
    else return;
    this.publish();
  }

  close(): void {
    this.options.send({ type: 'unwatch', runId: this.runId });
    for (const { waiters } of this.outbox.splice(0)) {
      for (const { reject } of waiters) reject(new Error('the run was closed before the edit'));
    }
  }

  /** A slider's unsent values give way to its newest. */
  private enqueue(change: Change): Outgoing {
    const last = this.outbox.at(-1);
    if (last && !last.sent && setsSameValue(last.change, change) && !removes(last.change, change)) {
      last.change = change;
      return last;
    }
    const id = (this.options.newId ?? randomId)();
    const baseSeq = this.confirmed!.edits.length;
    const outgoing = { id, change, baseSeq, sent: false, waiters: [] };
    this.outbox.push(outgoing);
    this.ownIds.add(id);
    return outgoing;
  }

  private sendNext(): void {
    const [next] = this.outbox;
    if (!next) return;
    next.sent = true;
    this.options.send({ type: 'edit', runId: this.runId, id: next.id, change: next.change });
  }

  /** The number of leading edits whose step is known, and which will never change again. */
  private get settledSeq(): number {
    return (this.confirmed?.edits.findLastIndex((edit) => edit.step !== null) ?? -1) + 1;
  }

  private watch(): void {
    this.options.send({ type: 'watch', runId: this.runId, afterSeq: this.settledSeq });
  }

  private catchUp(): void {
    if (!this.isBehind) this.watch();
    this.isBehind = true;
  }

  private adopt({ state, spec, afterSeq, edits }: ServerMessageOf<'snapshot'>): void {
    const known = this.confirmed?.edits ?? [];
    const isStale =
      state.revision < (this.confirmed?.state.revision ?? 0) ||
      state.seq < known.length ||
      state.appliedSeq < this.settledSeq;
    if (isStale || afterSeq > known.length) return;
    this.confirmed = { state, spec, edits: [...known.slice(0, afterSeq), ...edits] };
    this.isBehind = false;
    for (const edit of edits) if (edit.seq > known.length) this.acknowledge(edit);
  }

  private adoptState({ state }: ServerMessageOf<'state'>): void {
    const { confirmed } = this;
    if (!confirmed || state.revision < confirmed.state.revision) return;
    confirmed.state = state;
    if (state.seq > confirmed.edits.length || state.appliedSeq > this.settledSeq) this.catchUp();
  }

  private append(edit: Edit): void {
    const { confirmed } = this;
    if (!confirmed || edit.seq <= confirmed.edits.length) return;
    const skipsAStep = edit.step !== null && this.settledSeq < confirmed.edits.length;
    if (edit.seq > confirmed.edits.length + 1 || skipsAStep) return this.catchUp();
    confirmed.spec = applyChange(confirmed.spec, changeOf(edit));
    confirmed.edits = [...confirmed.edits, edit];
    this.acknowledge(edit);
  }

  private markApplied({ seq, step }: ServerMessageOf<'applied'>): void {
    const { confirmed } = this;
    if (!confirmed || seq <= this.settledSeq) return;
    if (seq > this.settledSeq + 1 || seq > confirmed.edits.length) return this.catchUp();
    confirmed.edits = confirmed.edits.with(seq - 1, { ...confirmed.edits[seq - 1], step });
  }

  private acknowledge(edit: Edit): void {
    const own = this.outbox[0]?.id === edit.id ? this.outbox.shift() : undefined;
    for (const { resolve } of own?.waiters ?? []) resolve(edit);
    if (this.ownIds.size === 0) return;
    const earlier = this.confirmed!.edits.findLast(
      (it) => it.seq < edit.seq && setsSameValue(it, edit),
    );
    if (!earlier || earlier.authorId === edit.authorId) return;
    const gap = Date.parse(edit.createdAt) - Date.parse(earlier.createdAt);
    const collided = own
      ? earlier.seq > own.baseSeq
      : this.ownIds.has(earlier.id) && gap < CONFLICT_MILLISECONDS;
    if (collided) this.options.onOverwritten?.(earlier, edit);
  }

  private withdraw({ id, code, message, problems }: ServerMessageOf<'refused'>): void {
    if (id === undefined || this.outbox[0]?.id !== id || PASSING_REFUSALS.includes(code)) return;
    const error = new InputError(problems.length > 0 ? problems : message);
    for (const { reject } of this.outbox.shift()!.waiters) reject(error);
  }

  private publish(): void {
    if (!this.confirmed) return;
    const { state, edits } = this.confirmed;
    const pending = this.outbox.map(({ id, change }) => ({ id, change }));
    // Another's edit may have made ours invalid. The server will then say so.
    const spec = pending.reduce((it, { change }) => applyIfValid(it, change), this.confirmed.spec);
    this.view = { state, spec, edits, pending };
    this.options.onChange?.(this.view);
    if (this.outbox[0]?.sent === false) this.sendNext();
  }
}

function setsSameValue(a: Change, b: Change): boolean {
  return a.type === 'set' && b.type === 'set' && a.path === b.path;
}

/** Removing a list entry shifts the rest, so it cannot be merged with another edit. */
function removes(...changes: Change[]): boolean {
  return changes.some((change) => change.type === 'set' && change.value === null);
}
