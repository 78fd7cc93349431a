import { listSnapshots } from '../../db/queries/snapshots.ts';
import { resultEndpoints as endpoints } from '../../domain/api/results.ts';
import { InputError } from '../../domain/errors.ts';
import { findExport, type ExportRequest } from '../../domain/exports.ts';
import { describeSpec } from '../../domain/models/registry.ts';
import { download, inline } from '../http/download.ts';
import { route } from '../http/route.ts';
import { historyAt } from '../runs/history.ts';
import { requireReached, requireRun } from '../runs/state.ts';
import { bucketedSeries, curvesFigure, seriesCsv } from './curves.ts';
import { storedFrame, thumbnail } from './pictures.ts';
import {
  evenSteps,
  paraviewSeries,
  readState,
  requireSeriesFits,
  type StateRequest,
} from './states.ts';

async function specAt({ services: { db }, params }: StateRequest, step?: number) {
  if (step === undefined) return (await requireRun(db, params.runId)).spec;
  const run = await requireReached(db, params.runId, step);
  return (await historyAt(db, run, step)).spec;
}

async function exported(call: StateRequest, wanted: ExportRequest, step?: number) {
  // Refused here, before a long replay.
  findExport(describeSpec(await specAt(call, step)), wanted);
  const file = await readState(call, { type: 'export', ...wanted }, step);
  const name = file.fileName.replace(/(\.\w+)$/, `-step-${file.step}$1`);
  const response = download(file.body, file.mediaType, name);
  response.headers.set('Phasedeck-Step', String(file.step));
  return response;
}

export const resultRoutes = [
  route(endpoints.getSeries, async ({ services: { db }, params, query }) =>
    bucketedSeries(db, await requireRun(db, params.runId), query),
  ),

  route(endpoints.seriesCsv, async ({ services: { db }, params }) => {
    const rows = seriesCsv(db, await requireRun(db, params.runId));
    return download(rows, 'text/csv; charset=utf-8', 'series.csv');
  }),

  route(endpoints.curvesSvg, async ({ services: { db }, params }) => {
    const figure = await curvesFigure(db, await requireRun(db, params.runId));
    return download(figure, endpoints.curvesSvg.file, 'curves.svg');
  }),

  route(endpoints.fieldNpy, (call) =>
    exported(call, { format: 'npy', field: call.params.name }, call.query.step),
  ),

  route(endpoints.exportRun, (call) => {
    const { step, ...options } = call.query;
    return exported(call, { format: call.params.format, ...options }, step);
  }),

  route(endpoints.exportSeries, async (call) => {
    const run = await requireRun(call.services.db, call.params.runId);
    const { from = 0, to = run.step, count } = call.query;
    await requireReached(call.services.db, run.id, to, 'to');
    if (from > to) throw new InputError([{ path: 'from', message: `must be at most ${to}` }]);
    const steps = evenSteps(from, to, count);
    requireSeriesFits(run.spec, steps.length);
    const zip = await paraviewSeries(call, steps);
    return download(zip, endpoints.exportSeries.file, 'series.pvd.zip');
  }),

  route(endpoints.listFrames, async ({ services, params }) => {
    const frames = await listSnapshots(services.db, params.runId, 'frame');
    return { frames: frames.map(({ step, time }) => ({ step, time })) };
  }),

  route(endpoints.storedFrame, async ({ services, params: { runId, step } }) => {
    if (!/^\d{1,15}$/.test(step)) {
      throw new InputError([{ path: 'step', message: 'must be a whole number, 0 or more' }]);
    }
    return inline(await storedFrame(services, runId, Number(step)), endpoints.storedFrame.file);
  }),

  route(endpoints.exactFrame, async (call) => {
    const { request, step } = call.query;
    const { body, mediaType } = await readState(call, { type: 'frame', request }, step);
    return inline(body, mediaType);
  }),

  route(endpoints.thumbnail, async ({ services, params }) => {
    const run = await requireRun(services.db, params.runId);
    return inline(await thumbnail(services, run), endpoints.thumbnail.file);
  }),

  route(endpoints.getReport, async (call) => {
    const { body, mediaType } = await readState(call, { type: 'report' }, call.query.step);
    return inline(body, mediaType);
  }),

  route(endpoints.getSpec, async (call) => {
    const text = `${JSON.stringify(await specAt(call, call.query.step), null, 2)}\n`;
    return download(text, 'application/json', 'spec.json');
  }),
];
