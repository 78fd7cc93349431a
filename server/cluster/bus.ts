import { randomUUID } from 'node:crypto';
import type { Task, TaskResult } from '../../domain/worker-protocol.ts';

export interface Topics {
  /** The run's row has changed. With `load`, someone needs it on a worker. */
  'run-changed': { runId: string; load?: boolean };
  'access-changed': null;
  frame: { runId: string; key: string; base64: string };
  task: { nodeId: string; task: Task };
  'task-result': { taskId: string; result: TaskResult };
  'task-cancelled': { taskId: string };
  'tasks-alive': { taskIds: string[] };
  gossip: { name: string; nodeId: string; key: string; value: unknown };
}

export type Envelope = { [Topic in keyof Topics]: [Topic, Topics[Topic]] }[keyof Topics];

/**
 * Messages between web nodes. They are hints that may be lost: whatever matters is in the
 * database, and is looked up again every few seconds.
 */
export class Bus {
  readonly nodeId = randomUUID();
  /** Set in a cluster, to carry a message to the other nodes. */
  relay?: (envelope: Envelope) => void;
  /** Rejects if the other nodes cannot be reached. */
  ping: () => Promise<void> = async () => {};
  private readonly listeners = new Map<keyof Topics, ((message: never) => void)[]>();

  on<Topic extends keyof Topics>(topic: Topic, listener: (message: Topics[Topic]) => void): void {
    this.listeners.set(topic, [...(this.listeners.get(topic) ?? []), listener]);
  }

  /** To every node, this one first. */
  publish(...envelope: Envelope): void {
    this.deliver(envelope);
    this.tellOthers(...envelope);
  }

  tellOthers(...envelope: Envelope): void {
    this.relay?.(envelope);
  }

  deliver([topic, message]: Envelope): void {
    for (const listener of this.listeners.get(topic) ?? []) listener(message as never);
  }
}
