import { readFile } from 'node:fs/promises';
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest';
import { pictureArea } from '../../app/viewport/drawing/picture-area.ts';
import { createClient } from '../../client/index.ts';
import { readPng } from '../../domain/formats/png.ts';
import {
  button,
  changedFraction,
  choose,
  drawnPixels,
  drawnStep,
  launchBrowser,
  newVisitor,
  PATIENCE,
  picture,
} from '../support/browser.ts';
import { startTestServer } from '../support/server.ts';

const WHILE_COMPILING = { ...PATIENCE, timeout: 2 * PATIENCE.timeout };
const SMALL_SCREEN = { viewport: { width: 1100, height: 700 } };

let server, browser, api;
let visitors = [];
beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer({ pages: true }), launchBrowser()]);
  api = createClient({ url: server.url, token: server.adminToken });
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));
afterEach(async () => {
  const complaints = visitors.flatMap((visitor) => visitor.complaints);
  await Promise.all(visitors.map(({ page }) => page.context().close()));
  visitors = [];
  expect(complaints).toEqual([]);
});

async function visit(
  sessionId,
  { role = 'viewer', view = '', prepare = async (_page) => {} } = {},
) {
  const visitor = await newVisitor(browser, SMALL_SCREEN);
  visitors.push(visitor);
  await prepare(visitor.page);
  const { token } = await api.createLink({ sessionId, role });
  await visitor.page.request.post(server.url + createClient().url.redeemLink({}), {
    data: { token },
    headers: { origin: server.url },
  });
  await visitor.page.goto(`${server.url}/s/${sessionId}?${view}`);
  await visitor.page.locator('[data-plot]').first().waitFor();
  return visitor.page;
}

const stepOf = async (runId) => (await api.getRun({ runId })).step;

async function advance(runId, steps) {
  const untilStep = (await stepOf(runId)) + steps;
  await api.controlRun({ runId, action: 'run', untilStep });
  await expect.poll(() => stepOf(runId), WHILE_COMPILING).toBe(untilStep);
}

async function showsPauseAt(page, step) {
  await page.getByLabel('Run status').getByText('Paused').waitFor();
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(step);
}

/** Places points of the unit square on the screen. */
async function onScreen(page, ...points) {
  const bounds = await picture(page).boundingBox();
  const { x, y, width, height } = pictureArea(bounds);
  const side = Math.min(width, height);
  return points.map(([u, v]) => [
    bounds.x + x + width / 2 + (u - 0.5) * side,
    bounds.y + y + height / 2 - (v - 0.5) * side,
  ]);
}

async function drag(page, ...points) {
  const [from, to] = await onScreen(page, ...points);
  await page.mouse.move(...from);
  await page.mouse.down();
  await page.mouse.move(...to);
  await page.mouse.up();
}

async function save(page, item) {
  await button(page, 'Export').click();
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('menuitem', { name: item }).click(),
  ]);
  return readFile(await download.path());
}

test('one browser moves a port and paints an obstacle, and the channel follows in another', async () => {
  const { id, runId } = await api.createSession({
    preset: 'bp-bend',
    set: { 'grid.cells': [64, 64] },
  });
  const editor = await visit(id, { role: 'editor' });
  const watcher = await visit(id, {
    view: 'field=phi&colours=grey&hide=velocity,outlines,cursors',
  });

  /** Steps on, then finds where the watcher sees fluid, which is white, at a height. */
  async function channelAt(height, steps = 0) {
    if (steps > 0) await advance(runId, steps);
    await showsPauseAt(watcher, await stepOf(runId));
    const [[x, y], [right]] = await onScreen(watcher, [0.01, height], [0.99, height]);
    const { values } = readPng(
      await watcher.screenshot({ clip: { x, y, width: right - x, height: 1 } }),
    );
    const fluid = [...values].flatMap((it, at) =>
      it > 0.5 ? [0.01 + (0.98 * at) / values.length] : [],
    );
    return { from: fluid[0], to: fluid.at(-1), middle: (fluid[0] + fluid.at(-1)) / 2 };
  }
  const editCount = async () => (await api.listEdits({ runId })).edits.length;

  expect((await channelAt(0.03, 20)).middle).toBeCloseTo(0.8, 1);

  await showsPauseAt(editor, 20);
  await drag(editor, [0.8, 0], [0.3, 0]);
  await expect.poll(editCount, PATIENCE).toBe(1);
  expect((await channelAt(0.03, 40)).middle).toBeCloseTo(0.3, 1);

  const before = await channelAt(0.4);
  await showsPauseAt(editor, 60);
  await button(editor, 'Fixed solid').click();
  await drag(editor, [0.01, 0.4], [before.middle, 0.4]);
  await expect.poll(editCount, PATIENCE).toBe(2);
  const after = await channelAt(0.4, 40);
  expect(after.from).toBeGreaterThan(before.middle);
  expect(after.to).toBeGreaterThan(before.to + 0.05);
  await expect.poll(() => watcher.locator('[data-mark=edit]').count(), PATIENCE).toBe(2);

  const portCount = async () => (await api.getRun({ runId })).spec.ports.length;
  await choose(editor, 'Add to the domain', 'Add outlet');
  await editor.mouse.click(...(await onScreen(editor, [1, 0.5]))[0]);
  await expect.poll(portCount, PATIENCE).toBe(3);
  await button(editor, 'Move outlet 2').hover();
  await button(editor, 'Remove: Move outlet 2').click();
  await expect.poll(portCount, PATIENCE).toBe(2);
});

test('a 3D run is a lit surface that turns, and can be cut and sliced', async () => {
  const { id } = await api.createSession({
    preset: 'shear-droplet-3d',
    set: { 'grid.cells': [48, 24, 24] },
  });
  const page = await visit(id);
  const shades = async () =>
    new Set((await drawnPixels(picture(page), 40)).map((it) => Math.round(50 * it))).size;
  await expect.poll(shades, PATIENCE).toBeGreaterThan(3);

  async function changesPicture(action) {
    const before = await drawnPixels(picture(page));
    await action();
    await expect
      .poll(async () => changedFraction(before, await drawnPixels(picture(page))), PATIENCE)
      .toBeGreaterThan(0.01);
  }
  await changesPicture(async () => {
    await button(page, 'Cut away').click();
    await page.getByRole('menuitemradio', { name: 'Cut away higher z' }).click();
  });
  await changesPicture(() => page.getByRole('application').press('ArrowDown'));
  await changesPicture(() => button(page, 'Show the slice plane').click());
  await page.getByRole('radio', { name: 'Slice', exact: true }).click();
  await picture(page).hover();
  await expect
    .poll(() => picture(page).locator('output').innerText(), PATIENCE)
    .toMatch(/z = 1\.04.*: 0\.9/);
});

test('a hidden tab gets no frames, and catches up when it is shown', async () => {
  const { id, runId } = await api.createSession({
    preset: 'swirl-droplet',
    set: { 'grid.cells': [64, 64] },
  });
  let frames = 0;
  const page = await visit(id, {
    prepare: async (it) =>
      it.on('websocket', (socket) =>
        socket.on('framereceived', ({ payload }) => (frames += Number(Buffer.isBuffer(payload)))),
      ),
  });
  // A headless browser never hides a tab by itself.
  const setHidden = (value) =>
    page.evaluate((hidden) => {
      Object.defineProperty(document, 'hidden', { value: hidden, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
  const hearsOf = (step) =>
    page.locator('[data-figure=Step] dd', { hasText: String(step) }).waitFor();

  await picture(page).waitFor();
  await setHidden(true);
  await advance(runId, 100);
  await hearsOf(100);
  const before = frames;
  await advance(runId, 500);
  await hearsOf(600);
  expect(before).toBeGreaterThan(0);
  expect(frames).toBe(before);

  await setHidden(false);
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(600);
});

test('the past can be scrubbed, replayed exactly and saved', async () => {
  const { id, runId } = await api.createSession({
    preset: 'swirl-droplet',
    set: { 'grid.cells': [64, 64] },
  });
  await advance(runId, 1000);
  const page = await visit(id);
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(1000);

  await page.getByRole('slider', { name: 'Step shown' }).press('Home');
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(0);
  await page.getByLabel('Go to step').fill('333');
  await page.keyboard.press('Enter');
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(333);
  await expect.poll(() => page.url(), PATIENCE).toContain('step=333');

  await button(page, 'Overlay reference data').click();
  const buffer = Buffer.from('t;measured\r\n0,01;70\r\n0,02;71,5\r\n');
  await page
    .getByLabel('Choose a file')
    .setInputFiles({ name: 'lab.csv', mimeType: 'text/csv', buffer });
  await button(page, 'Add 2 rows').click();
  await page.keyboard.press('Escape');
  expect(String(await save(page, 'Curves (SVG)'))).toContain('lab.csv: measured');
  const { values } = readPng(await save(page, 'View (PNG)'));
  expect(values.filter((it) => it < 0.5).length / values.length).toBeGreaterThan(0.3);

  const plot = page.locator('[data-plot]').first();
  const points = async () => parseInt(await plot.getAttribute('data-points'));
  const whole = await points();
  await button(page, 'Zoom in on the curves').click();
  await expect.poll(points, PATIENCE).toBeLessThan(whole);
  await plot.locator('.u-over').dblclick();
  await expect.poll(points, PATIENCE).toBe(whole);

  await button(page, 'Play back the past').click();
  await expect.poll(() => drawnStep(page), PATIENCE).toBe(1000);
  await expect.poll(() => button(page, 'Live').getAttribute('aria-pressed'), PATIENCE).toBe('true');
});

test('runs of two models are compared by their shared diagnostics and fields', async () => {
  const { id, runId } = await api.createSession({
    preset: 'falling-drop',
    set: { 'grid.cells': [16, 32] },
  });
  const other = await api.createRun({
    sessionId: id,
    name: 'Spectral',
    preset: 'spectral-falling-drop-preview',
    set: { 'grid.cells': [4, 8], 'params.epsilon': 0.04 },
  });
  await Promise.all([advance(runId, 4), advance(other.id, 2)]);
  const page = await visit(id, { view: `run=${runId}` });
  await button(page, 'Compare').click();
  await page.getByRole('menuitemradio', { name: 'Spectral' }).click();

  const pictures = page.locator('[data-picture][data-step]');
  await expect
    .poll(() => pictures.evaluateAll((all) => all.map((it) => it.dataset.step)), PATIENCE)
    .toEqual(['4', '2']);
  await expect
    .poll(() => page.locator('[data-plot]').first().getAttribute('data-points'), PATIENCE)
    .toMatch(/^[2-5],[23]$/);
  await button(page, /parameters differ/).click();
  await page.getByRole('row', { name: 'model two-phase spectral-elements' }).waitFor();
  await page.keyboard.press('Escape');

  const before = await drawnPixels(pictures.last());
  await page.getByRole('application').first().press('+');
  await expect
    .poll(async () => changedFraction(before, await drawnPixels(pictures.last())), PATIENCE)
    .toBeGreaterThan(0.02);

  await page.getByRole('radio', { name: 'Overlay' }).click();
  await page.getByText(/Step 4 .* and Step 2/).waitFor();
  await page.getByRole('radio', { name: 'Difference' }).click();
  await page.getByText('A − B, on the scale of c').waitFor();
  await page.getByText(/Step 4 .* minus Step 2/).waitFor();
});

test('without WebGL the page says so, and the curves still work', async () => {
  const { id } = await api.createSession({
    preset: 'swirl-droplet',
    set: { 'grid.cells': [32, 32] },
  });
  const page = await visit(id, {
    prepare: (it) =>
      it.addInitScript(() => {
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
          return kind === '2d' ? getContext.call(this, kind, ...rest) : null;
        };
      }),
  });
  await page.getByText('This browser has no WebGL').waitFor();
  await expect.poll(() => page.locator('[data-value]').first().innerText(), PATIENCE).toMatch(/\d/);
});
