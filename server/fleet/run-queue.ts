export type StartOutcome = { stopped: Promise<void> } | 'later' | 'unwanted';

export interface RunStarter {
  /** Gives a queued run a slot on this node, if one fits. */
  start(runId: string): Promise<StartOutcome>;
  /** Offers the database's queued runs to the queue again. */
  fillSlots(): void;
}

/** Decides which web node tries to start which run. The database says which runs are queued. */
export interface RunQueue {
  /** All the queued runs, in order. Most will have been offered before. */
  offer(runIds: string[]): Promise<void>;
  /** The number of slots on this node has changed. */
  resize?(slots: number): void;
  close?(): Promise<void>;
}

/** With one node there is nothing to decide. */
export function localQueue(starter: RunStarter): RunQueue {
  return {
    async offer(runIds) {
      for (const runId of runIds) await starter.start(runId);
    },
  };
}
