import { isDeepStrictEqual } from 'node:util';
import type { Peer, ServerMessage } from '../../domain/protocol.ts';
import { Gossip } from '../cluster/gossip.ts';
import type { Services } from '../services.ts';
import type { Visitor } from './visitor.ts';

const GATHER_MS = 60;

interface Room {
  visitors: Set<Visitor>;
  /** Everyone, on all web nodes, as this node's visitors last heard. */
  told: Peer[];
  timer?: NodeJS.Timeout;
}

const identityOf = ({ presence, ...identity }: Peer) => identity;

/** Who is in each session, and what they are doing. None of it is stored. */
export class PresenceBoard {
  private readonly rooms = new Map<string, Room>();
  private readonly peers: Gossip<Peer[]>;

  constructor(
    services: Services,
    private readonly tellLocally: (sessionId: string, message: ServerMessage) => void,
  ) {
    this.peers = new Gossip(services, 'peers', (sessionId) => this.tell(sessionId));
  }

  enter(visitor: Visitor): void {
    const { sessionId } = visitor.grant;
    const room = this.rooms.get(sessionId) ?? { visitors: new Set(), told: [] };
    this.rooms.set(sessionId, room);
    room.visitors.add(visitor);
    this.changed(visitor);
  }

  leave(visitor: Visitor): void {
    this.rooms.get(visitor.grant.sessionId)?.visitors.delete(visitor);
    this.changed(visitor);
  }

  /** Changes are gathered, so that many moving cursors cost one message. */
  changed({ grant: { sessionId } }: Visitor): void {
    const room = this.rooms.get(sessionId);
    if (!room || room.timer) return;
    room.timer = setTimeout(() => {
      room.timer = undefined;
      const here = [...room.visitors].map((visitor) => visitor.peer);
      if (here.length === 0) this.rooms.delete(sessionId);
      this.peers.set(sessionId, here.length > 0 ? here : null);
    }, GATHER_MS).unref();
  }

  private tell(sessionId: string): void {
    const room = this.rooms.get(sessionId);
    if (!room) return;
    const { told } = room;
    const peers = (room.told = this.peers.values(sessionId).flat());
    if (!isDeepStrictEqual(peers.map(identityOf), told.map(identityOf))) {
      return this.tellLocally(sessionId, { type: 'peers', peers });
    }
    const changes = peers
      .filter((peer, index) => !isDeepStrictEqual(peer.presence, told[index].presence))
      .map(({ id, presence }) => ({ id, presence }));
    if (changes.length > 0) this.tellLocally(sessionId, { type: 'presence', changes });
  }
}
