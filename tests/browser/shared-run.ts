import { expect } from 'vitest';
import {
  button,
  changedFraction,
  drawnPixels,
  drawnStep,
  enter,
  PATIENCE,
  picture,
  type Visitor,
} from '../support/browser.ts';

const plot = ({ page }: Visitor) => page.locator('[data-plot]').first();
const plottedPoints = async (visitor: Visitor) =>
  Number(await plot(visitor).getAttribute('data-points'));
const field = ({ page }: Visitor) => drawnPixels(picture(page), 300);

/** Of a droplet's edge: neither inside nor outside. */
function edgeFraction(pixels: number[]): number {
  const sorted = pixels.toSorted((a, b) => a - b);
  const [low, high] = [0.02, 0.98].map((rank) => sorted[Math.floor(rank * pixels.length)]);
  const margin = 0.2 * (high - low);
  return pixels.filter((it) => it > low + margin && it < high - margin).length / pixels.length;
}

/** Pauses, and waits until everyone's picture shows the step at which the run stands. */
async function pause(by: Visitor, everyone: Visitor[]): Promise<number> {
  await button(by.page, 'Pause').click();
  for (const { page } of everyone)
    await page.getByLabel('Run status').getByText('Paused').waitFor();
  const counted = ({ page }: Visitor) => page.locator('[data-figure=Step] dd').innerText();
  const steps = async (it: Visitor) => [
    Number((await counted(it)).replaceAll(',', '')),
    await drawnStep(it.page),
  ];
  await expect
    .poll(async () => new Set((await Promise.all(everyone.map(steps))).flat()).size, PATIENCE)
    .toBe(1);
  return drawnStep(by.page);
}

async function runFor(by: Visitor, everyone: Visitor[], steps: number): Promise<void> {
  const target = (await drawnStep(by.page)) + steps;
  await button(by.page, 'Run').click();
  for (const { page } of everyone)
    await expect.poll(() => drawnStep(page), PATIENCE).toBeGreaterThan(target);
  await pause(by, everyone);
}

/**
 * The owner, who is on the home page, starts a preset. A guest joins by `letIn`, sees it move, and changes
 * a parameter, whose effect both see.
 */
export async function steerTogether(owner: Visitor, guest: Visitor, letIn: () => Promise<unknown>) {
  const both = [owner, guest];
  await button(owner.page, 'Droplet in a swirl').click();
  await picture(owner.page).waitFor();
  // However fast or slow this machine is, the run must not end before the test does.
  await enter(owner.page, 'At time', '');
  await letIn();
  await picture(guest.page).waitFor();
  await owner.page.getByRole('button', { name: /^Here now: .*, Owner$/ }).waitFor();

  const atStart = await Promise.all(both.map(field));
  const curvesAtStart = await drawnPixels(plot(guest));
  expect(edgeFraction(atStart[1])).toBeGreaterThan(0.01);
  expect(changedFraction(atStart[0], atStart[1])).toBeLessThan(0.01);

  await runFor(owner, both, 3000);
  const moved = await Promise.all(both.map(field));
  expect(changedFraction(atStart[1], moved[1])).toBeGreaterThan(0.03);
  expect(changedFraction(moved[0], moved[1])).toBeLessThan(0.01);
  await expect.poll(() => plottedPoints(guest), PATIENCE).toBeGreaterThan(5);
  expect(changedFraction(curvesAtStart, await drawnPixels(plot(guest)))).toBeGreaterThan(0.002);

  const width = ({ page }: Visitor) => page.getByLabel('Interface width', { exact: true });
  await width(guest).fill('6*h');
  await owner.page.locator('[data-path="params.epsilon"]').getByText('is editing').waitFor();
  await width(guest).press('Enter');
  await expect.poll(() => width(owner).inputValue(), PATIENCE).toBe('6*h');

  await runFor(guest, both, 1000);
  for (const [index, visitor] of both.entries()) {
    expect(edgeFraction(await field(visitor))).toBeGreaterThan(1.5 * edgeFraction(moved[index]));
  }
}
