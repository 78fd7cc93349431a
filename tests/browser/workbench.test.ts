import { readFile } from 'node:fs/promises';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { writeNpy } from '../../domain/formats/npy.ts';
import {
  accessibilityProblems,
  button,
  choose,
  claimServer,
  enter,
  launchBrowser,
  newVisitor,
  PATIENCE,
  picture,
} from '../support/browser.ts';
import { startTestServer } from '../support/server.ts';

const SPEC = {
  model: 'allen-cahn',
  grid: { cells: [16, 16], min: [0, 0], max: [1, 1] },
  velocity: { u: '-2.5*sin(pi*x)^2*sin(2*pi*y)', v: '2.5*sin(pi*y)^2*sin(2*pi*x)' },
  initial: { shapes: [{ shape: 'sphere', centre: [0.5, 0.6], radius: 0.25 }] },
  stop: { steps: 40 },
};

let server, browser, page, complaints;
beforeAll(async () => {
  [server, browser] = await Promise.all([
    startTestServer({ pages: true, slots: 1 }),
    launchBrowser(),
  ]);
  ({ page, complaints } = await newVisitor(browser));
  await claimServer(page, server.url, 'Owner');
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const value = (path) => page.locator(`[data-path="${path}"]`);
const status = (text) => page.getByLabel('Run status').getByText(text).waitFor();

async function give(target, name, content) {
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), target.click()]);
  await chooser.setFiles({
    name,
    mimeType: 'application/octet-stream',
    buffer: Buffer.from(content),
  });
}

async function exported(item) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    choose(page, 'Export', item),
  ]);
  return readFile(await download.path());
}

const shownSpec = async () => JSON.parse(String(await exported('Spec (JSON)')));

const loadsDeck = () =>
  page.evaluate(async () => {
    const scripts = performance
      .getEntriesByType('resource')
      .filter(({ name }) => name.endsWith('.js'));
    const sources = await Promise.all(scripts.map(async ({ name }) => (await fetch(name)).text()));
    return sources.some((source) => source.includes('deckgl-overlay'));
  });

// One story: each test starts where the one before it ended.
describe('one person at work', () => {
  test('the home page loads no deck.gl', async () => {
    expect(await loadsDeck()).toBe(false);
  });

  test('a bad spec is refused by its key, and a good one opens', async () => {
    await give(
      button(page, 'Import'),
      'typo.json',
      JSON.stringify({ ...SPEC, params: { epsilom: 1 } }),
    );
    await page.getByRole('alert').getByText('params.epsilom: unknown key').waitFor();
    await button(page, 'Close').click();
    await give(button(page, 'Import'), 'Small swirl.json', `\uFEFF${JSON.stringify(SPEC)}`);
    await page.getByRole('heading', { name: 'Small swirl' }).waitFor();
    await picture(page).waitFor();
    expect(await loadsDeck()).toBe(true);
  });

  test('fixed values are gathered into a new run', async () => {
    await enter(page, 'Cells x', '24');
    expect(await button(page, 'Start a new run').isDisabled()).toBe(true);
    await button(value('grid.cells'), /^Set cells to/).click();
    await button(page, /^Initial fields/).click();
    const stripe = Float32Array.from({ length: 24 * 24 }, (_, cell) => Math.cos(cell / 92));
    await give(
      value('initialFields.phi').getByText('Upload'),
      'stripe.npy',
      writeNpy(stripe, [24, 24]),
    );
    await value('initialFields.phi').getByText('stripe.npy').waitFor();
    await button(page, 'Start a new run').click();
    await button(page, 'Runs: Run 2').waitFor();
    expect(await shownSpec()).toMatchObject({
      grid: { cells: [24, 24] },
      initialFields: { phi: { name: 'stripe.npy' } },
    });
  });

  test('an alert goes off, and a stop condition ends the run', async () => {
    await button(page, 'Add an alert').click();
    await page.getByLabel('When').selectOption('energy');
    await enter(page, 'Value', '0');
    await page.getByText('Energy above 0').waitFor();
    await button(page, 'Add to Conditions').click();
    await page.getByText('Value: is required').waitFor();
    await enter(page, 'Value', '1');
    await page.getByText('Value: is required').waitFor({ state: 'hidden' });
    await button(page, 'Run').click();
    await status('Finished');
    await page.getByText('energy is above 1').first().waitFor();
    await page.getByText('Run 2 has an alert').waitFor();
  });

  test('reverting is a new edit', async () => {
    await page.getByRole('tab', { name: 'History' }).click();
    await button(page, 'Revert').click();
    await expect
      .poll(() => page.getByRole('listitem').filter({ hasText: 'Conditions' }).count(), PATIENCE)
      .toBe(2);
    expect((await shownSpec()).stop).toEqual(SPEC.stop);
  });

  test('a sweep fills its table', async () => {
    await choose(page, /^Runs: /, 'Parameter sweeps…');
    const dialog = page.getByRole('dialog');
    await dialog.getByLabel('Parameter').selectOption('params.mobilityScale');
    await dialog.getByLabel('Values').fill('0.25, 0.5');
    await button(dialog, 'Start the sweep').click();
    await expect
      .poll(() => dialog.getByRole('row').filter({ hasText: 'Finished' }).count(), PATIENCE)
      .toBe(2);
    expect(await accessibilityProblems(page)).toEqual([]);
    await button(dialog, '0.25').click();
    await expect.poll(async () => (await shownSpec()).params.mobilityScale, PATIENCE).toBe(0.25);
  });

  test('a run that diverges says why, and offers its last good step', async () => {
    await page.getByRole('tab', { name: 'Parameters' }).click();
    await page.getByLabel('Mobility', { exact: true }).selectOption('none');
    await enter(page, 'Time step', 'h/5');
    await enter(page, 'After steps', '5000');
    await page.getByRole('heading', { level: 1 }).click();
    await page.keyboard.press('Space');
    await page
      .getByRole('alert')
      .getByText(/diverged/i)
      .waitFor();
    await button(page, /^Fork from the last good step/).click();
    await status('Paused');
  });

  test('the shortcut sheet opens by key, and gives the focus back', async () => {
    await button(page, 'More').press('?');
    await page.getByRole('dialog').getByText('Run or pause').waitFor();
    await page.keyboard.press('Escape');
    await expect
      .poll(() => page.locator(':focus').getAttribute('aria-label'), PATIENCE)
      .toBe('More');
  });

  test('an exported bundle imports, and sessions can be found, archived and deleted', async () => {
    const bundle = await exported('Bundle to replay elsewhere (ZIP)');
    await choose(page, 'More', 'Archive');
    await page.getByText('Archived', { exact: true }).waitFor();
    await page.getByRole('link', { name: 'All sessions' }).click();
    await page.getByText('No sessions yet').waitFor();
    await give(button(page, 'Import'), 'run.zip', bundle);
    await picture(page).waitFor();
    await page.getByRole('link', { name: 'All sessions' }).click();

    await page.getByLabel('Search sessions').fill('nothing like it');
    await page.getByText('No session matches').waitFor();
    await page.getByLabel('Search sessions').fill('swirl');
    await choose(page, /^Actions for Small swirl/, 'Delete session…');
    await button(page, 'Delete').click();
    await page.getByText('No session matches').waitFor();
    await page.getByRole('radio', { name: 'Archived' }).click();
    await page.getByRole('link', { name: 'Small swirl' }).waitFor();
  });

  test('the owner sets a password, signs out and signs in again', async () => {
    await choose(page, 'Your account', 'Account and API tokens');
    await page.getByLabel('Email', { exact: true }).fill('owner@example.org');
    await enter(page, 'New password', 'a long password');
    await page.getByLabel('Current password').waitFor();
    await choose(page, 'Your account', 'Sign out');
    await page.getByRole('heading', { name: 'Sign in' }).waitFor();
    await page.getByLabel('Email').fill('owner@example.org');
    await enter(page, 'Password', 'a long password');
    await page.getByRole('link', { name: 'Admin' }).click();
    await page.getByText('Free on the disk').waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
  });

  test('the console has stayed clean', () => {
    expect(complaints).toEqual([]);
  });
});
