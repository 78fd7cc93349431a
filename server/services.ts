import type { Logger } from 'pino';
import type { Database } from '../db/connection.ts';
import type { Access } from './access/access.ts';
import type { Chores } from './chores.ts';
import type { Bus } from './cluster/bus.ts';
import type { Config } from './config.ts';
import type { Fleet } from './fleet/fleet.ts';
import type { Tasks } from './fleet/tasks.ts';
import type { WorkerTokens } from './fleet/worker-tokens.ts';
import type { Rooms } from './rooms/rooms.ts';
import type { BlobStore } from './storage/blobs.ts';

/** The parts of one web node. */
export interface Services {
  config: Config;
  log: Logger;
  db: Database;
  blobs: BlobStore;
  access: Access;
  workerTokens: WorkerTokens;
  bus: Bus;
  chores: Chores;
  /** The browsers connected to this node. */
  rooms: Rooms;
  /** The workers connected to this node, and the runs placed on them. */
  fleet: Fleet;
  /** Reads of a run's state, by a worker on any node. */
  tasks: Tasks;
  /** Started and not shutting down. */
  isReady(): boolean;
}
