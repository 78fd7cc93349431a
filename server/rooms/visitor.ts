import type { Socket } from 'socket.io';
import {
  MESSAGE_EVENT,
  NO_PRESENCE,
  type Peer,
  type Presence,
  type ServerMessage,
} from '../../domain/protocol.ts';
import type { Grant } from '../access/principal.ts';
import type { Watch } from '../access/watches.ts';

/** Packets that may wait for a client that is not reading, before it is dropped. */
const MAX_BACKLOG_PACKETS = 2000;
const MAX_BACKLOG_BYTES = 32 * 2 ** 20;

/** One browser tab's socket, admitted to one session. */
export class Visitor {
  presence: Presence = NO_PRESENCE;
  readonly watchedRuns = new Set<string>();
  private backlog = { packets: 0, bytes: 0 };

  constructor(
    readonly socket: Socket,
    private readonly watch: Watch,
  ) {
    // The engine holds packets back until the last write has left, and then flushes them all.
    socket.conn.on('flush', () => (this.backlog = { packets: 0, bytes: 0 }));
    socket.conn.on('packetCreate', ({ data }: { data?: string | Buffer }) => {
      this.backlog.bytes += data?.length ?? 0;
      if (++this.backlog.packets > MAX_BACKLOG_PACKETS || this.backlog.bytes > MAX_BACKLOG_BYTES) {
        queueMicrotask(() => this.drop());
      }
    });
  }

  get grant(): Grant {
    return this.watch.grant;
  }

  get peer(): Peer {
    const { role, actor } = this.grant;
    const { presence } = this;
    return { id: this.socket.id, personId: actor.id, name: actor.name, role, presence };
  }

  send(message: ServerMessage): void {
    this.socket.emit(MESSAGE_EVENT, message);
  }

  /** Ends the connection without waiting for anything to be delivered. A page then reconnects. */
  drop(): void {
    this.socket.conn.close(true);
  }
}
