import { Readable } from 'node:stream';
import { Zip, ZipPassThrough } from 'fflate';
import { formatBytes } from '../../domain/api/limits.ts';
import { InputError } from '../../domain/errors.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { writePvd } from '../../domain/formats/pvd.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import type { Query, TaskFile } from '../../domain/worker-protocol.ts';
import { transferKey } from '../fleet/transfers.ts';
import { requireReached } from '../runs/state.ts';
import type { Services } from '../services.ts';

/** Before compression, and well inside what a plain zip can hold. */
const MAX_SERIES_BYTES = 2 ** 31;

export interface StateRequest {
  services: Services;
  params: { runId: string };
  request: Request;
}

/** What a worker makes of the state at `step`, or of the live state. */
export async function readState(
  { services, params: { runId }, request }: StateRequest,
  query: Query,
  step?: number,
): Promise<TaskFile & { body: Readable }> {
  if (step !== undefined) await requireReached(services.db, runId, step);
  const steps = step === undefined ? undefined : [step];
  const [file] = await services.tasks.run(runId, query, steps, request.signal);
  const stream = await open(services, file);
  stream.once('close', () => discard(services, [file]));
  return { ...file, body: stream };
}

/** At most `count` distinct steps, from `from` to `to`. A single one is the last. */
export function evenSteps(from: number, to: number, count: number): number[] {
  const at = (index: number) => Math.round(to - ((to - from) * index) / Math.max(1, count - 1));
  return [...new Set(Array.from({ length: count }, (_, index) => at(index)))].reverse();
}

export function requireSeriesFits(spec: Spec, count: number): void {
  const { fields, fieldGrid, velocity } = describeSpec(spec);
  const values = resolveGrid(fieldGrid).cellCount * (fields.length + (velocity ? 3 : 0));
  const most = Math.floor(MAX_SERIES_BYTES / (4 * values));
  if (count <= most) return;
  const message = `at most ${most} steps of this grid fit in the limit of ${formatBytes(MAX_SERIES_BYTES)}`;
  throw new InputError([{ path: 'count', message }]);
}

/** A zip of one VTI file per step, with the index that ParaView opens. */
export async function paraviewSeries({ services, params, request }: StateRequest, steps: number[]) {
  const query = { type: 'export', format: 'vti' } as const;
  const files = await services.tasks.run(params.runId, query, steps, request.signal);
  const digits = String(steps.at(-1)).length;
  const entries = files.map((file) => {
    return { ...file, fileName: `fields-${String(file.step).padStart(digits, '0')}.vti` };
  });
  const stream = Readable.from(
    zipped([
      { name: 'series.pvd', open: async () => Readable.from([utf8(writePvd(entries))]) },
      ...entries.map((entry) => ({ name: entry.fileName, open: () => open(services, entry) })),
    ]),
    { objectMode: false },
  );
  return stream.once('close', () => discard(services, files));
}

async function* zipped(entries: { name: string; open(): Promise<Readable> }[]) {
  const ready: Uint8Array[] = [];
  const zip = new Zip((error, chunk) => {
    if (error) throw error;
    ready.push(chunk);
  });
  for (const { name, open } of entries) {
    const entry = new ZipPassThrough(name);
    zip.add(entry);
    for await (const chunk of await open()) {
      entry.push(chunk);
      yield* ready.splice(0);
    }
    entry.push(new Uint8Array(), true);
  }
  zip.end();
  yield* ready;
}

async function open({ blobs }: Services, { transfer }: TaskFile): Promise<Readable> {
  const stream = await blobs.stream(transferKey(transfer));
  if (!stream) throw new Error("a worker's file is missing: do the web nodes share one --data?");
  return stream;
}

function discard({ blobs, chores }: Services, files: TaskFile[]): void {
  for (const { transfer } of files) {
    void chores.run('remove a scratch file', () => blobs.remove(transferKey(transfer)));
  }
}
