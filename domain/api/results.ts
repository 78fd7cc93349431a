import { z } from 'zod';
import { frameRequestSchema } from '../frames/frame.ts';
import type { Report } from '../models/definition.ts';
import { storedSpecSchema } from '../runs.ts';
import { endpoint } from './endpoint.ts';

const MAX_SERIES_BUCKETS = 4096;
const MAX_PVD_STEPS = 200;

const whole = (min: number, max = Number.MAX_SAFE_INTEGER) => {
  const error = `must be a whole number from ${min} to ${max}`;
  return z.coerce.number<number | string>({ error }).int(error).min(min, error).max(max, error);
};

/** Left out, it means the live state; given, the exact state at that step, before its edits. */
const atStep = z.object({ step: whole(0).optional() });
/** Inclusive. */
const stepRange = z.object({ from: whole(0).optional(), to: whole(0).optional() });

const frameRequestInJson = z
  .string()
  .max(4000)
  .transform((text, context): unknown => {
    try {
      return JSON.parse(text);
    } catch {
      context.addIssue('must be a frame request in JSON');
      return z.NEVER;
    }
  })
  .pipe(frameRequestSchema);

/**
 * Samples gathered into buckets of `width` steps. `width` is a power of two and edges are its
 * multiples, so they stay put as the run grows or the plot pans. Empty buckets are left out.
 * Each list has one entry per bucket; with a `count` of 1, a bucket is one exact sample.
 */
export const seriesSchema = z.object({
  width: z.int(),
  count: z.array(z.int()),
  /** Of the first and the last sample in each bucket. */
  step: z.array(z.int()),
  lastStep: z.array(z.int()),
  time: z.array(z.number()),
  lastTime: z.array(z.number()),
  diagnostics: z.record(
    z.string(),
    z.object({
      /** Null where a bucket has no finite value. */
      min: z.array(z.number().nullable()),
      max: z.array(z.number().nullable()),
      /** The indices of the buckets that hold a non-finite value. */
      nonFinite: z.array(z.int()),
    }),
  ),
});
export type Series = z.infer<typeof seriesSchema>;

const reportSchema = z.looseObject({}) as unknown as z.ZodType<Report, Report>;

const BYTES = 'application/octet-stream';

export const resultEndpoints = {
  getSeries: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/series',
    summary: 'The curves between two steps, as a bounded number of min/max buckets',
    access: 'viewer',
    query: stepRange.extend({ buckets: whole(2, MAX_SERIES_BUCKETS).default(1024) }),
    response: seriesSchema,
  }),
  seriesCsv: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/series.csv',
    summary: 'Every sample',
    access: 'viewer',
    file: 'text/csv',
  }),
  curvesSvg: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/curves.svg',
    summary: "The run's default plots as a figure",
    access: 'viewer',
    file: 'image/svg+xml',
  }),
  fieldNpy: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/fields/{name}.npy',
    summary: 'The exact field at any past step, or the latest',
    access: 'viewer',
    query: atStep,
    file: BYTES,
  }),
  listFrames: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/frames',
    summary: 'The steps that have a stored overview frame',
    access: 'viewer',
    response: z.object({ frames: z.array(z.object({ step: z.int(), time: z.number() })) }),
  }),
  storedFrame: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/frames/{step}',
    summary: 'The stored overview frame at a step, or the nearest before it',
    access: 'viewer',
    file: BYTES,
  }),
  exactFrame: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/frame',
    summary: 'A frame of any region at any step, by replay',
    access: 'viewer',
    query: atStep.extend({ request: frameRequestInJson }),
    file: BYTES,
  }),
  thumbnail: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/thumbnail.png',
    summary: 'A small picture of the newest stored frame',
    access: 'viewer',
    file: 'image/png',
  }),
  getReport: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/report',
    summary: "The model's account of a state, if it gives one",
    access: 'viewer',
    query: atStep,
    response: z.object({ report: reportSchema.nullable() }),
  }),
  getSpec: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/spec.json',
    summary: 'The spec that held at a step, or the current one',
    access: 'viewer',
    query: atStep,
    response: storedSpecSchema,
  }),
  exportRun: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/exports/{format}',
    summary: 'A state as a file in one of the export formats',
    access: 'viewer',
    query: atStep.extend({
      field: z.string().max(64).optional(),
      thickness: z.coerce.number<number | string>().positive().optional(),
    }),
    file: BYTES,
  }),
  exportSeries: endpoint({
    method: 'get',
    path: '/api/runs/{runId}/series.pvd.zip',
    summary: 'Evenly spaced steps as a ParaView time series',
    access: 'viewer',
    query: stepRange.extend({ count: whole(1, MAX_PVD_STEPS).default(20) }),
    file: 'application/zip',
  }),
};
