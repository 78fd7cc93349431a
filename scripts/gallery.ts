// npm run gallery [-- PRESET...] [--pages DIR]: runs presets in the real page, and saves what it
// draws as the gallery's pictures. With --pages it also saves a screenshot of each whole page.
import { randomUUID } from 'node:crypto';
import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Page } from 'playwright';
import { createClient, waitUntilIdle } from '../client/index.ts';
import type { Preset } from '../domain/models/definition.ts';
import { describeSpec, presetNamed, PRESETS } from '../domain/models/registry.ts';
import { stepsLeft } from '../domain/run-plan.ts';
import { parseSpec } from '../domain/spec/parse.ts';
import { readConfig } from '../server/config.ts';
import { startServer } from '../server/start.ts';
import { launchBrowser, newVisitor } from '../tests/support/browser.ts';

const PICTURES = new URL('../public/presets/', import.meta.url);
const WORKER = new URL('../dist/gpu-workers/worker/main.js', import.meta.url);
const SIZE = { width: 480, height: 300 };
/** Far enough to show what happens, and before a reversed flow undoes it. */
const SHARE_OF_RUN = 0.6;

const ONLY_THE_FIELD = `
  * { visibility: hidden !important; }
  html, body { background: transparent !important; }
  [data-picture] > div:first-child canvas { visibility: visible !important; }`;
const ONLY_THE_PROFILE = '[data-picture] canvas { visibility: visible !important; }';

/** Runs a preset, on half its grid if it would take long, and returns its page's path. */
async function develop(client: ReturnType<typeof createClient>, preset: Preset) {
  const { grid, stop } = parseSpec(preset.spec);
  const set =
    preset.slow && stop.time ? { 'grid.cells': grid.cells.map((count) => count / 2) } : {};
  const { id, runId } = await client.createSession({ preset: preset.name, set });
  const { spec } = await client.getRun({ runId });
  const planned = stepsLeft(spec, describeSpec(spec).timeStep, { step: 0, time: 0 });
  const untilStep = planned < Infinity ? Math.round(SHARE_OF_RUN * planned) : undefined;
  await client.controlRun({ runId, action: 'run', untilStep });
  const { status, step, reason } = await waitUntilIdle(client, runId);
  if (status === 'failed') throw new Error(`${preset.name} failed: ${reason}`);
  return { path: `/s/${id}`, step, isProfile: grid.cells.length === 1 };
}

/** Crops a screenshot to what is drawn, and centres that on a transparent card. */
async function toCard(page: Page, screenshot: Buffer): Promise<Buffer> {
  const dataUrl = await page.evaluate(
    async ({ base64, width, height }) => {
      const bytes = Uint8Array.from(atob(base64), (it) => it.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]));
      const source = new OffscreenCanvas(image.width, image.height).getContext('2d')!;
      source.drawImage(image, 0, 0);
      const { data } = source.getImageData(0, 0, image.width, image.height);
      let [left, top, right, bottom] = [Infinity, Infinity, 0, 0];
      for (let pixel = 0; pixel < data.length / 4; pixel++) {
        if (data[4 * pixel + 3] < 128) continue;
        const [x, y] = [pixel % image.width, Math.floor(pixel / image.width)];
        [left, top, right, bottom] = [
          Math.min(left, x),
          Math.min(top, y),
          Math.max(right, x + 1),
          Math.max(bottom, y + 1),
        ];
      }
      const [wide, tall] = [right - left, bottom - top];
      const scale = 0.9 * Math.min(width / wide, height / tall);
      const card = Object.assign(document.createElement('canvas'), { width, height });
      const pen = Object.assign(card.getContext('2d')!, { imageSmoothingQuality: 'high' });
      pen.drawImage(
        image,
        left,
        top,
        wide,
        tall,
        (width - scale * wide) / 2,
        (height - scale * tall) / 2,
        scale * wide,
        scale * tall,
      );
      return card.toDataURL('image/webp', 0.85);
    },
    { base64: screenshot.toString('base64'), ...SIZE },
  );
  return Buffer.from(dataUrl.split(',')[1], 'base64');
}

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { pages: { type: 'string' } },
});
const token = randomUUID();
const data = await mkdtemp(join(tmpdir(), 'phasedeck-gallery-'));
const server = await startServer({
  config: readConfig(
    { port: 0, slots: 1, data },
    { NODE_ENV: 'production', PHASEDECK_ADMIN_TOKEN: token, PHASEDECK_LOG_LEVEL: 'error' },
  ),
  workerProgram: { module: WORKER, execArgv: [], env: process.env },
  pages: 'built',
});
const browser = await launchBrowser();
try {
  const client = createClient({ url: server.url, token });
  const { page, complaints } = await newVisitor(browser);
  await page.request.post(`${server.url}/api/claim`, {
    data: { name: 'Owner' },
    headers: { origin: server.url },
  });
  await mkdir(PICTURES, { recursive: true });
  for (const preset of positionals.length > 0 ? positionals.map(presetNamed) : PRESETS) {
    const { path, step, isProfile } = await develop(client, preset);
    await page.goto(server.url + path);
    const picture = page.locator(`[data-picture][data-step="${step}"]`);
    await picture.waitFor();
    // A paused run's picture is refined once more.
    await page.waitForTimeout(3000);
    if (flags.pages) await page.screenshot({ path: join(flags.pages, `${preset.name}.png`) });
    const clip = (await picture.boundingBox())!;
    const style = ONLY_THE_FIELD + (isProfile ? ONLY_THE_PROFILE : '');
    const screenshot = await page.screenshot({ clip, style, omitBackground: true });
    await writeFile(new URL(`${preset.name}.webp`, PICTURES), await toCard(page, screenshot));
    console.log(`${preset.name}: step ${step}`, ...complaints.splice(0));
    await page.goto('about:blank');
  }
} finally {
  await browser.close();
  await server.close();
  await rm(data, { recursive: true, force: true });
}
