import { once } from 'node:events';
import { createAdapter } from '@socket.io/redis-adapter';
import { Redis } from 'ioredis';
import type { Server } from 'socket.io';
import { messageOf } from '../../domain/errors.ts';
import type { Services } from '../services.ts';
import type { Envelope } from './bus.ts';

const BUS_EVENT = 'bus';
const MAX_RETRY_MS = 1000;

/** A client that retries for ever, and logs each outage once. */
export async function connectRedis({ config, log }: Services): Promise<Redis> {
  const url = config.redisUrl!;
  const client = new Redis(url, {
    maxRetriesPerRequest: null,
    retryStrategy: (attempt) => Math.min(attempt * 200, MAX_RETRY_MS),
  });
  let wasReady = false;
  client.on('ready', () => (wasReady = true));
  client.on('error', (err) => {
    if (wasReady) log.warn({ err }, 'lost Redis; trying again');
    wasReady = false;
  });
  try {
    await once(client, 'ready');
    return client;
  } catch (error) {
    client.disconnect();
    const message = `cannot reach Redis at ${new URL(url).host}: ${messageOf(error)}`;
    throw new Error(message, { cause: error });
  }
}

/** Makes broadcasts and the bus reach every web node. Answers a function that disconnects. */
export async function joinNodes(services: Services, io: Server): Promise<() => void> {
  const [publisher, subscriber] = [await connectRedis(services), await connectRedis(services)];
  // Clients resync after an outage, so messages are dropped during one and not piled up.
  const publish = publisher.publish.bind(publisher);
  publisher.publish = async (channel, message) =>
    publisher.status === 'ready' ? publish(channel, message).catch(() => 0) : 0;

  io.adapter(createAdapter(publisher, subscriber, { key: 'phasedeck' }));
  // Any broadcast may have been missed, and reconnecting is how a page catches up on everything.
  subscriber.on('ready', () =>
    setTimeout(() => services.rooms.dropAll(), 2 * MAX_RETRY_MS).unref(),
  );
  io.on(BUS_EVENT, (envelope: Envelope) => services.bus.deliver(envelope));
  services.bus.relay = (envelope) => io.serverSideEmit(BUS_EVENT, envelope);
  services.bus.ping = async () => {
    if (publisher.status !== 'ready') throw new Error('Redis is not connected');
    await publisher.ping();
  };
  return () => [publisher, subscriber].forEach((client) => client.disconnect());
}
