// What every model must do, found through the registries: a new model is covered by being listed.
import { createHash } from 'node:crypto';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { applyChange } from '../../domain/edits.ts';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { overviewRequest, patchValues } from '../../domain/frames/frame.ts';
import { describeSpec, MODELS, PRESETS } from '../../domain/models/registry.ts';
import { resolveGrid } from '../../domain/spec/grid.ts';
import { resolveParams } from '../../domain/spec/params.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { replayTo } from '../../gpu-workers/run/replay.ts';
import { RunLoop } from '../../gpu-workers/run/run-loop.ts';
import { presetSpec, runSpec } from '../../gpu-workers/run/run-spec.ts';
import { Simulation } from '../../gpu-workers/run/simulation.ts';
import { testSimulation } from '../support/gpu.ts';

const STEPS = 6;
const EDIT_STEPS = [2, 4];

/** A preset on the coarsest grid, by halving, that it accepts and that has `enough` field cells. */
function coarse(name, enough) {
  let spec = presetSpec(name);
  for (;;) {
    const cells = spec.grid.cells.map((count) => count / 2);
    try {
      const coarser = presetSpec(name, { 'grid.cells': cells });
      const { cellCount, dimensions } = resolveGrid(describeSpec(coarser).fieldGrid);
      if (cellCount < enough * (dimensions === 3 ? 8 : 1)) return spec;
      spec = coarser;
    } catch {
      return spec;
    }
  }
}

const cellCount = (spec) => resolveGrid(describeSpec(spec).fieldGrid).cellCount;

/** The model's cheapest preset with each number of axes, among those that are not 1D. */
function samplesOf(model) {
  const specs = model.presets.map(({ name }) => ({ name, spec: coarse(name, 1000) }));
  return [2, 3].flatMap((axes) =>
    specs
      .filter(({ spec }) => spec.grid.cells.length === axes)
      .sort((a, b) => cellCount(a.spec) - cellCount(b.spec))
      .slice(0, 1)
      .map(({ name, spec }) => [`${model.id} (${name})`, model, spec]),
  );
}

/** A shorter time step, then a stroke of the first brush, or else another time step. */
function editsFor(model, spec) {
  const { dt } = resolveParams(model.schema, spec);
  const setStep = (factor) => ({ type: 'set', path: 'params.dt', value: dt * factor });
  const { min, max } = spec.grid;
  const point = (share) => min.map((low, axis) => low + share * (max[axis] - low));
  const [brush] = describeSpec(spec).brushes;
  const radius = 0.08 * Math.min(...max.map((high, axis) => high - min[axis]));
  const second = brush
    ? { type: 'stroke', brush: brush.name, points: [point(0.3), point(0.36)], radius }
    : setStep(0.5);
  return [setStep(0.75), second].map((change, index) => ({
    ...change,
    seq: index + 1,
    step: EDIT_STEPS[index],
  }));
}

async function fingerprint(simulation) {
  const hash = createHash('sha256');
  for (const { name } of simulation.description.fields)
    hash.update(await simulation.readField(name));
  return { fields: hash.digest('hex'), ...(await simulation.sample()) };
}

async function finalFingerprint(opening) {
  const simulation = await opening;
  onTestFinished(() => simulation.dispose());
  return fingerprint(simulation);
}

describe.each(MODELS.flatMap(samplesOf))('%s', (_title, model, spec) => {
  const edits = editsFor(model, spec);
  const states = [];
  const checkpoints = [];

  // The reference run takes single steps, and is read in every way after each.
  beforeAll(async () => {
    const simulation = await Simulation.create(spec);
    const names = simulation.description.fields.map(({ name }) => name);
    for (let step = 0; ; step++) {
      states.push(await fingerprint(simulation));
      checkpoints.push(await simulation.checkpoint());
      await simulation.frame(overviewRequest(simulation.grid, names));
      if (step === 1) await simulation.report();
      if (step === STEPS) return simulation.dispose();
      for (const edit of edits.filter((it) => it.step === step)) await simulation.apply(edit);
      await simulation.advance(1);
    }
  });

  test('every step changes the state', () => {
    expect(new Set(states.map((state) => state.fields)).size).toBe(STEPS + 1);
    expect(Object.keys(states[1].values).sort()).toEqual(
      describeSpec(spec)
        .diagnostics.map(({ name }) => name)
        .sort(),
    );
  });

  test('an unwatched replay of the edit log, in larger batches, gives the same bits', async () => {
    expect(await finalFingerprint(replayTo({ spec, edits }, STEPS))).toEqual(states[STEPS]);
  });

  test.each([0, 3, 5])(
    'a checkpoint from step %i restores that state, and goes on to the same bits',
    async (step) => {
      const simulation = await Simulation.restore(checkpoints[step]);
      onTestFinished(() => simulation.dispose());
      expect(await fingerprint(simulation)).toEqual(states[step]);
      while (simulation.step < STEPS) {
        for (const edit of edits.filter((it) => it.step === simulation.step))
          await simulation.apply(edit);
        await simulation.advance(1);
      }
      expect(await fingerprint(simulation)).toEqual(states[STEPS]);
    },
  );

  test('a fork given the same edits equals its parent', async () => {
    const record = { spec, edits: edits.slice(0, 1), checkpoints: () => [checkpoints[1]] };
    const fork = await RunLoop.open(record, { reachedStep: 3, report() {} });
    onTestFinished(() => fork.dispose());
    await fork.run({ untilStep: EDIT_STEPS[1] });
    await fork.submit({ ...edits[1], step: null });
    await fork.run({ untilStep: STEPS });
    expect(await fork.inspect(fingerprint)).toEqual(states[STEPS]);
  });

  test('a frame shows the field to within its quantisation', async () => {
    const simulation = await testSimulation(spec);
    const [{ name: field }] = simulation.description.fields;
    const request = [{ field, from: [0, 0, 0], to: simulation.grid.cells, stride: 1, bits: 16 }];
    const [patch] = decodeFrame(await simulation.frame(request)).patches;
    const exact = await simulation.readField(field);
    const worst = patchValues(patch).reduce(
      (most, value, cell) => Math.max(most, Math.abs(value - exact[cell])),
      0,
    );
    expect(worst).toBeLessThanOrEqual((patch.max - patch.min) / 65534);
  });
});

describe.each(MODELS.map((model) => [model.id, model]))('%s', (_id, model) => {
  test('its schema converts to JSON Schema, for forms and editors', () => {
    expect(z.toJSONSchema(model.schema, { io: 'input' }).properties.params).toBeDefined();
  });

  test.each(model.presets.map((preset) => [preset.name, preset]))(
    '%s starts and stays finite',
    async (name, preset) => {
      const full = presetSpec(name);
      expect(parseSpec(JSON.parse(JSON.stringify(full)))).toEqual(full);
      const { diagnostics, plots, fields, surface } = describeSpec(full);
      const named = [...plots.flat(), ...(preset.published ?? []).map((mark) => mark.diagnostic)];
      expect(diagnostics.map((it) => it.name)).toEqual(expect.arrayContaining(named));
      expect(fields.map((it) => it.name)).toContain(surface.field);

      const spec = applyChange(coarse(name, 2000), {
        type: 'set',
        path: 'stop',
        value: { steps: 2 },
      });
      const result = await runSpec(spec);
      expect(result.outcome).toMatchObject({ status: 'finished', step: 2 });
      for (const values of Object.values(result.fields))
        expect(values.every(Number.isFinite)).toBe(true);
    },
  );
});

test('preset names are unique across models', () => {
  expect(new Set(PRESETS.map(({ name }) => name)).size).toBe(PRESETS.length);
});
