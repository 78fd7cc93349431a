import type { Services } from '../services.ts';
import { JobQueue } from './job-queue.ts';
import { connectRedis, joinNodes } from './redis.ts';

/** Makes this web node one of several. Answers a function that leaves the cluster. */
export async function joinCluster(services: Services): Promise<() => Promise<void>> {
  const { fleet, rooms } = services;
  const leave = await joinNodes(services, rooms.io);
  const queue = new JobQueue(await connectRedis(services), fleet, services);
  fleet.queue = queue;
  return async () => {
    await queue.close();
    leave();
  };
}
