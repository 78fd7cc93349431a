import { execFileSync } from 'node:child_process';
import { AxeBuilder } from '@axe-core/playwright';
import {
  chromium,
  type Browser,
  type BrowserContextOptions,
  type Locator,
  type Page,
} from 'playwright';
import { readPng } from '../../domain/formats/png.ts';

/** Generous, because tests share the processor with software rendering and solvers. */
export const PATIENCE = { timeout: 60_000, interval: 200 };

export const DESKTOP = { viewport: { width: 1280, height: 800 } };
export const PHONE = { viewport: { width: 390, height: 844 }, isMobile: true, hasTouch: true };

/** What Chromium itself says about software rendering. */
const DRIVER_CHATTER = /GL Driver Message|GPU stall due to ReadPixels/;

export function launchBrowser(): Promise<Browser> {
  const executablePath =
    process.env.PHASEDECK_CHROMIUM ||
    execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser'])
      .toString()
      .trim();
  return chromium.launch({
    executablePath,
    args: [
      '--use-angle=swiftshader',
      '--enable-unsafe-swiftshader',
      '--disable-background-networking',
    ],
  });
}

export interface Visitor {
  page: Page;
  /** Console errors and warnings, uncaught exceptions, and requests to any other host. */
  complaints: string[];
}

/** A person with a browser profile of their own. */
export async function newVisitor(
  browser: Browser,
  options: BrowserContextOptions = DESKTOP,
): Promise<Visitor> {
  const context = await browser.newContext({ reducedMotion: 'reduce', ...options });
  context.setDefaultTimeout(PATIENCE.timeout);
  const page = await context.newPage();
  const complaints: string[] = [];
  page.on('pageerror', (error) => complaints.push(String(error)));
  page.on('console', (message) => {
    if (!['error', 'warning'].includes(message.type()) || DRIVER_CHATTER.test(message.text()))
      return;
    complaints.push(`${message.text()} (${message.location().url})`);
  });
  page.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && hostname !== '127.0.0.1') complaints.push(request.url());
  });
  return { page, complaints };
}

/** Becomes the first owner of a fresh server, and lands on the home page. */
export async function claimServer(page: Page, url: string, name: string): Promise<void> {
  await page.goto(url);
  await page.getByLabel('Your name').fill(name);
  await page.getByRole('button', { name: 'Continue' }).click();
  await page.getByRole('heading', { name: 'Sessions' }).waitFor();
}

/** Makes a link in the Share dialog of the session that is open. */
export async function shareLink(page: Page, role: string, label = role): Promise<string> {
  await page.getByRole('button', { name: 'Share', exact: true }).click();
  await page.getByLabel('Access', { exact: false }).first().selectOption(role);
  await page.getByLabel('For whom').fill(label);
  await page.getByRole('button', { name: 'Make a link' }).click();
  const url = await page.getByLabel('Share link').inputValue();
  await page.getByRole('button', { name: 'Close' }).click();
  return url;
}

/** The picture of the run on show, once a frame is drawn in it. */
export const picture = (page: Page) => page.locator('[data-picture][data-step]').first();

export async function drawnStep(page: Page): Promise<number> {
  return Number(await picture(page).getAttribute('data-step'));
}

/** The brightness of what is on the screen in the middle of an element, from 0 to 1. */
export async function drawnPixels(element: Locator, side = 200): Promise<number[]> {
  const { x, y, width, height } = (await element.boundingBox())!;
  const [wide, tall] = [Math.min(side, width), Math.min(side, height)];
  const clip = { x: x + (width - wide) / 2, y: y + (height - tall) / 2, width: wide, height: tall };
  return [...readPng(await element.page().screenshot({ clip })).values];
}

/** The fraction of pixels that visibly differ. */
export function changedFraction(before: number[], after: number[]): number {
  return (
    before.filter((value, index) => Math.abs(value - after[index]) > 0.1).length / before.length
  );
}

/** What axe finds serious or critical, as readable lines. */
export async function accessibilityProblems(page: Page): Promise<string[]> {
  const { violations } = await new AxeBuilder({ page })
    .options({ resultTypes: ['violations'] })
    .analyze();
  return violations
    .filter(({ impact }) => impact === 'serious' || impact === 'critical')
    .flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html.slice(0, 200)}`));
}

export const button = (within: Page | Locator, name: string | RegExp) =>
  within.getByRole('button', { name, exact: true });

/** Opens a menu by its button, and picks an item. */
export async function choose(page: Page, menu: string | RegExp, item: string): Promise<void> {
  await button(page, menu).click();
  await page.getByRole('menu').getByText(item, { exact: true }).click();
}

/** Types into a field of the form and commits it. */
export async function enter(page: Page, label: string, text: string): Promise<void> {
  const field = page.getByLabel(label, { exact: true });
  await field.fill(text);
  await field.press('Enter');
}
