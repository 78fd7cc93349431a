import { collectDefaultMetrics, Counter, Gauge, Histogram, Registry } from 'prom-client';
import { countRunsByStatus, totalStepsPerSecond } from '../../db/queries/usage.ts';
import { RUN_STATUSES } from '../../domain/runs.ts';
import { fleetOverview } from '../fleet/overview.ts';
import type { Services } from '../services.ts';

const processRegistry = new Registry();
collectDefaultMetrics({ register: processRegistry });

const requestSeconds = new Histogram({
  name: 'phasedeck_http_request_seconds',
  help: 'Time until an API request is answered',
  labelNames: ['method', 'route', 'status'],
  buckets: [0.005, 0.025, 0.1, 0.5, 2.5, 10, 60],
  registers: [processRegistry],
});

export function observeRequest(request: {
  method: string;
  route: string;
  status: number;
  milliseconds: number;
}): void {
  const { milliseconds, ...labels } = request;
  requestSeconds.observe(labels, milliseconds / 1000);
}

export async function renderMetrics(services: Services): Promise<Response> {
  const { db, rooms } = services;
  const { workers, disk } = await fleetOverview(services);
  const registry = Registry.merge([processRegistry]);
  const registers = [registry];
  const gauge = (name: string, help: string, value: number) =>
    new Gauge({ name: `phasedeck_${name}`, help, registers }).set(value);
  const counter = (name: string, help: string, value: number) =>
    new Counter({ name: `phasedeck_${name}`, help, registers }).inc(value);

  const counts = await countRunsByStatus(db);
  const runs = new Gauge({
    name: 'phasedeck_runs',
    help: 'Runs by status',
    labelNames: ['status'],
    registers,
  });
  for (const status of RUN_STATUSES) runs.set({ status }, counts.get(status) ?? 0);

  gauge('steps_per_second', 'Of all running runs together', await totalStepsPerSecond(db));
  gauge('workers', 'Connected worker processes', workers.length);
  gauge('sockets', 'Browser sockets on this node', rooms.stats.sockets);
  counter('frames_sent_total', 'Frames sent by this node', rooms.stats.framesSent);
  counter('frame_bytes_sent_total', 'Their size', rooms.stats.frameBytesSent);
  gauge('disk_used_bytes', 'Stored frames and checkpoints', disk.usedBytes);
  gauge('disk_budget_bytes', 'The budget for frames and checkpoints', disk.budgetBytes);
  gauge('disk_free_bytes', "Free on the data directory's file system", disk.freeBytes);
  const headers = { 'Content-Type': registry.contentType };
  return new Response(await registry.metrics(), { headers });
}
