import type { Services } from '../services.ts';

const REPEAT_MS = 3000;
const REPEATS_MISSED = 4;

/**
 * Passing facts that each web node has its own share of, such as who is in a session. A node
 * repeats its share every few seconds, and a silent node's share is forgotten.
 */
export class Gossip<Value> {
  private readonly shares = new Map<string, Map<string, { value: Value; missed: number }>>();

  constructor(
    private readonly services: Pick<Services, 'bus' | 'chores'>,
    private readonly name: string,
    /** Called whenever a share of `key` is set, repeated or forgotten. */
    private readonly onHeard: (key: string) => void = () => {},
  ) {
    services.bus.on('gossip', ({ name: heard, nodeId, key, value }) => {
      if (heard === name) this.store(key, nodeId, value as Value | null);
    });
    services.chores.every(REPEAT_MS, `repeat ${name}`, () => this.repeat());
  }

  /** Sets this node's share, or with `null` withdraws it. */
  set(key: string, value: Value | null): void {
    const { bus } = this.services;
    bus.publish('gossip', { name: this.name, nodeId: bus.nodeId, key, value });
  }

  /** Every node's share. */
  values(key: string): Value[] {
    return [...(this.shares.get(key)?.values() ?? [])].map((share) => share.value);
  }

  isSharedByOthers(key: string): boolean {
    return [...(this.shares.get(key)?.keys() ?? [])].some((id) => id !== this.services.bus.nodeId);
  }

  private store(key: string, nodeId: string, value: Value | null): void {
    const shares = this.shares.get(key) ?? new Map();
    if (value === null) shares.delete(nodeId);
    else shares.set(nodeId, { value, missed: 0 });
    if (shares.size > 0) this.shares.set(key, shares);
    else this.shares.delete(key);
    this.onHeard(key);
  }

  private repeat(): void {
    for (const [key, shares] of this.shares) {
      for (const [nodeId, share] of shares) {
        if (nodeId === this.services.bus.nodeId) this.set(key, share.value);
        else if (++share.missed > REPEATS_MISSED) this.store(key, nodeId, null);
      }
    }
  }
}
