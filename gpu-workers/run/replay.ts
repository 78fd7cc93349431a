import type { LoggedChange } from '../../domain/edits.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { CorruptCheckpoint, decodeCheckpoint } from './checkpoint.ts';
import { Simulation, type SimulationOptions } from './simulation.ts';

/** What defines a run, and the checkpoints that shorten its replay. */
export interface RunRecord {
  /** The spec at step 0, before any edit. */
  spec: Spec;
  /** In order of `seq`. */
  edits?: LoggedChange[];
  /** Newest first, and read only until one serves. Corrupt and later ones are passed over. */
  checkpoints?(): Iterable<Uint8Array> | AsyncIterable<Uint8Array>;
}

export interface ReplayOptions extends SimulationOptions {
  /** Told the position in `checkpoints` of one that fails its checksum. */
  onCorruptCheckpoint?(index: number): void;
}

/** Short enough to keep the event loop, and so heartbeats, alive on a large grid. */
const CELL_STEPS_PER_BATCH = 2e7;
const MAX_STEPS_PER_BATCH = 200;

/** A simulation holding the state at `step`: before any edit with that step. */
export async function replayTo(
  record: RunRecord,
  step: number,
  options: ReplayOptions = {},
): Promise<Simulation> {
  const simulation = await nearestStart(record, step, options);
  const firstStep = simulation.step;
  const affordable = Math.ceil(CELL_STEPS_PER_BATCH / simulation.grid.cellCount);

  async function advanceTo(target: number): Promise<void> {
    while (simulation.step < target) {
      options.progress?.((simulation.step - firstStep) / (step - firstStep), 'replaying');
      await simulation.advance(Math.min(target - simulation.step, affordable, MAX_STEPS_PER_BATCH));
      await simulation.gpu.finish();
    }
  }

  try {
    for (const edit of record.edits ?? []) {
      if (edit.step === null || edit.step >= step) break;
      if (edit.step >= firstStep) {
        await advanceTo(edit.step);
        await simulation.apply(edit);
      }
      simulation.seq = edit.seq;
    }
    await advanceTo(step);
    return simulation;
  } catch (error) {
    simulation.dispose();
    throw error;
  }
}

async function nearestStart(record: RunRecord, step: number, options: ReplayOptions) {
  let index = 0;
  for await (const bytes of record.checkpoints?.() ?? []) {
    try {
      const checkpoint = decodeCheckpoint(bytes);
      if (checkpoint.step <= step) return await Simulation.restore(checkpoint, options);
    } catch (error) {
      if (!(error instanceof CorruptCheckpoint)) throw error;
      options.onCorruptCheckpoint?.(index);
    }
    index++;
  }
  return Simulation.create(record.spec, options);
}
