import { frameKey, type FrameRequest } from '../../domain/frames/frame.ts';
import { Gossip } from '../cluster/gossip.ts';
import type { Services } from '../services.ts';
import type { Visitor } from './visitor.ts';

/** One distinct view of a run, however many people have it. */
interface Feed {
  runId: string;
  key: string;
  request: FrameRequest;
  newest?: Uint8Array;
  subscribers: Set<Subscription>;
}

interface Subscription {
  name: string;
  visitor: Visitor;
  feed: Feed;
  sent?: Uint8Array;
  awaitsAck: boolean;
}

/** The views of a run that one web node's visitors have, and whether each has had a frame. */
type Demand = { request: FrameRequest; isBlank: boolean }[];

/** Asks the worker for each distinct view once, and gives each subscriber the newest frame. */
export class FrameHub {
  framesSent = 0;
  frameBytesSent = 0;
  private readonly feeds = new Map<string, Map<string, Feed>>();
  private readonly subscriptions = new Map<Visitor, Map<string, Subscription>>();
  private readonly demand: Gossip<Demand>;

  constructor(private readonly services: Services) {
    this.demand = new Gossip(services, 'views', (runId) => this.demandChanged(runId));
    services.bus.on('frame', ({ runId, key, base64 }) =>
      this.deliver(runId, key, Buffer.from(base64, 'base64')),
    );
  }

  namesOf(visitor: Visitor): string[] {
    return [...(this.subscriptions.get(visitor)?.keys() ?? [])];
  }

  subscribe(visitor: Visitor, name: string, runId: string, request: FrameRequest): void {
    const own = this.subscriptions.get(visitor) ?? new Map<string, Subscription>();
    const replaced = own.get(name);
    const subscription = { name, visitor, feed: this.feedFor(runId, request), awaitsAck: false };
    subscription.feed.subscribers.add(subscription);
    this.subscriptions.set(visitor, own.set(name, subscription));
    if (replaced) this.leave(replaced);
    if (subscription.feed.subscribers.size === 1) this.shareDemand(runId);
    this.sendNewest(subscription);
  }

  unsubscribe(visitor: Visitor, name: string): void {
    const own = this.subscriptions.get(visitor);
    const subscription = own?.get(name);
    if (!own || !subscription) return;
    own.delete(name);
    if (own.size === 0) this.subscriptions.delete(visitor);
    this.leave(subscription);
  }

  acknowledge(visitor: Visitor, name: string): void {
    const subscription = this.subscriptions.get(visitor)?.get(name);
    if (!subscription) return;
    subscription.awaitsAck = false;
    this.sendNewest(subscription);
  }

  /** A frame from a worker of this node. */
  publish({ runId, key, bytes }: { runId: string; key: string; bytes: Uint8Array }): void {
    this.deliver(runId, key, bytes);
    if (!this.demand.isSharedByOthers(runId)) return;
    const base64 = Buffer.from(bytes).toString('base64');
    this.services.bus.tellOthers('frame', { runId, key, base64 });
  }

  /** Tells the run's worker, if it is on this node, what every node's visitors are watching. */
  demandChanged(runId: string): void {
    const { fleet, chores } = this.services;
    const views = this.demand.values(runId).flat();
    const resend = views.filter((view) => view.isBlank).map((view) => frameKey(view.request));
    const placement = fleet.placementOf(runId);
    if (placement) {
      if (resend.length > 0) placement.usedAt = Date.now();
      const requests = views.map((view) => view.request);
      placement.worker.socket.emit('views', { runId, requests, resend });
    } else if (resend.length > 0) {
      void chores.run('load a watched run', () => fleet.attend(runId, true));
    }
  }

  private feedFor(runId: string, request: FrameRequest): Feed {
    const key = frameKey(request);
    const feeds = this.feeds.get(runId) ?? new Map<string, Feed>();
    const feed = feeds.get(key) ?? { runId, key, request, subscribers: new Set() };
    this.feeds.set(runId, feeds.set(key, feed));
    return feed;
  }

  private leave(subscription: Subscription): void {
    const { runId, key, subscribers } = subscription.feed;
    subscribers.delete(subscription);
    if (subscribers.size > 0) return;
    const feeds = this.feeds.get(runId)!;
    feeds.delete(key);
    if (feeds.size === 0) this.feeds.delete(runId);
    this.shareDemand(runId);
  }

  private shareDemand(runId: string): void {
    const feeds = [...(this.feeds.get(runId)?.values() ?? [])];
    const views = feeds.map(({ request, newest }) => ({ request, isBlank: !newest }));
    this.demand.set(runId, views.length > 0 ? views : null);
  }

  private deliver(runId: string, key: string, bytes: Uint8Array): void {
    const feed = this.feeds.get(runId)?.get(key);
    if (!feed) return;
    const wasBlank = !feed.newest;
    feed.newest = bytes;
    for (const subscription of feed.subscribers) this.sendNewest(subscription);
    if (wasBlank) this.shareDemand(runId);
  }

  private sendNewest(subscription: Subscription): void {
    const { runId, key, newest: bytes } = subscription.feed;
    if (!bytes || subscription.awaitsAck || subscription.sent === bytes) return;
    subscription.sent = bytes;
    subscription.awaitsAck = true;
    subscription.visitor.send({
      type: 'frame',
      subscription: subscription.name,
      runId,
      key,
      bytes,
    });
    this.framesSent++;
    this.frameBytesSent += bytes.length;
  }
}
