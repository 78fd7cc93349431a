import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  accessibilityProblems,
  button,
  changedFraction,
  choose,
  claimServer,
  DESKTOP,
  drawnPixels,
  drawnStep,
  enter,
  launchBrowser,
  newVisitor,
  PATIENCE,
  PHONE,
  picture,
  shareLink,
} from '../support/browser.ts';
import { startTestServer } from '../support/server.ts';

const MARKUP = '<img src=x onerror="document.title=1"><b>bold</b>';
const LAST_STEP = 1200;

let server, browser, owner, editor, reviewer, reviewerLink;
beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer({ pages: true }), launchBrowser()]);
  owner = await newVisitor(browser);
  editor = await newVisitor(browser, { ...DESKTOP, colorScheme: 'dark' });
  reviewer = await newVisitor(browser, PHONE);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

const tab = (page, name) => page.getByRole('tab', { name }).click();
const seesStep = (page, step) => expect.poll(() => drawnStep(page), PATIENCE).toBe(step);

async function runTo(page, step) {
  await choose(page, /^Runs: /, 'Run to a step…');
  await page.getByLabel('Until step').fill(String(step));
  await button(page.getByRole('dialog'), 'Run').click();
  await seesStep(page, step);
}

/** `fingersAt` places the fingers at each share of the way. */
async function swipe(page, fingersAt) {
  const protocol = await page.context().newCDPSession(page);
  const send = (type, touchPoints) =>
    protocol.send('Input.dispatchTouchEvent', { type, touchPoints });
  await send('touchStart', fingersAt(0));
  for (const share of [0.3, 0.6, 1]) await send('touchMove', fingersAt(share));
  // Fingers that lifted would fling the page on.
  await send('touchCancel', []);
}

// One story: each test starts where the one before it ended.
describe('an owner, an editor and a reviewer on a phone', () => {
  test('the owner invites a member', async () => {
    await claimServer(owner.page, server.url, 'Owner');
    expect(await accessibilityProblems(owner.page)).toEqual([]);
    await owner.page.getByRole('link', { name: 'Members' }).click();
    await button(owner.page, 'Make an invitation').click();
    await editor.page.goto(await owner.page.getByLabel('Invitation link').inputValue());
    expect(await accessibilityProblems(owner.page)).toEqual([]);

    await editor.page.getByLabel('Your name').fill('Editor');
    await editor.page.getByLabel('Email').fill('editor@example.org');
    await editor.page.getByLabel('Password').fill('a long password');
    expect(await accessibilityProblems(editor.page)).toEqual([]);
    await button(editor.page, 'Join').click();
    await editor.page.getByRole('heading', { name: 'Sessions' }).waitFor();
  });

  test('a link lets the reviewer watch, but not steer', async () => {
    await owner.page.getByRole('link', { name: 'Sessions' }).click();
    await button(owner.page, 'Shear convergence test').click();
    await picture(owner.page).waitFor();
    await choose(owner.page, 'More', 'Rename session…');
    await enter(owner.page, 'Name', MARKUP);
    await runTo(owner.page, LAST_STEP);

    reviewerLink = await shareLink(owner.page, 'commenter', 'Reviewer');
    await reviewer.page.goto(reviewerLink);
    await seesStep(reviewer.page, LAST_STEP);
    expect(reviewer.page.url()).not.toContain(new URL(reviewerLink).hash.slice(1));
    expect(await button(reviewer.page, 'Run').count()).toBe(0);
    expect(await reviewer.page.getByLabel('Interface width', { exact: true }).isDisabled()).toBe(
      true,
    );
    expect(await reviewer.page.evaluate(() => document.documentElement.scrollWidth)).toBe(
      PHONE.viewport.width,
    );
  });

  test('one finger scrolls the page past the picture, and two zoom it', async () => {
    const { page } = reviewer;
    const { x, y, width, height } = await picture(page).boundingBox();
    const [u, v] = [x + width / 2, y + height / 2];
    await swipe(page, (share) => [{ x: u, y: v - 60 * share }]);
    await expect.poll(() => page.evaluate('scrollY'), PATIENCE).toBeGreaterThan(0);
    await swipe(page, (share) =>
      [-1, 1].map((side) => ({ x: u + side * (20 + 60 * share), y: v - 80 })),
    );
    await button(page, 'Fit the domain').tap();
    await button(page, 'Fit the domain').waitFor({ state: 'hidden' });
  });

  test('the reviewer scrubs back and comments on a point', async () => {
    const { page } = reviewer;
    const live = await drawnPixels(picture(page));
    await page.getByRole('slider', { name: 'Step shown' }).press('Home');
    await seesStep(page, 0);
    expect(changedFraction(live, await drawnPixels(picture(page)))).toBeGreaterThan(0.01);

    await tab(page, 'Comments');
    await button(page, 'Pin to a point').tap();
    await page.getByRole('application').tap();
    await page.getByText(/^Step 0 at \(/).waitFor();
    await page.getByLabel('Your name').fill('<i>Reviewer</i>');
    await page.getByLabel('Write a comment').fill(MARKUP);
    await button(page, 'Comment').tap();
    await page.getByRole('article').waitFor();
    expect(await accessibilityProblems(page)).toEqual([]);
  });

  test('markup in a title, a name and a comment stays text', async () => {
    const { page } = editor;
    await page.getByRole('link', { name: MARKUP }).click();
    await tab(page, 'Comments');
    await page
      .getByRole('article', { name: 'Comment by <i>Reviewer</i>' })
      .getByText(MARKUP)
      .waitFor();
    expect(await page.getByRole('heading', { level: 1 }).innerText()).toBe(MARKUP);
    expect(await page.title()).toContain(MARKUP);
    expect(await page.locator('img[src=x], b:text-is("bold"), i:text-is("Reviewer")').count()).toBe(
      0,
    );
  });

  test('the editor goes to the comment, answers and resolves it', async () => {
    const thread = editor.page.getByRole('article');
    await seesStep(editor.page, LAST_STEP);
    await button(thread, /^Step 0 at/).click();
    await seesStep(editor.page, 0);
    await button(thread, 'Reply').click();
    await thread.getByLabel('Write a reply').fill('I will try it without the flow.');
    await button(thread, 'Reply').click();
    await reviewer.page.getByRole('article').getByText('without the flow').waitFor();
    await button(thread, 'Resolve').click();
    await reviewer.page.getByText('All resolved').waitFor();
  });

  test('the editor forks, is refused an unstable step, and changes the flow', async () => {
    const { page } = editor;
    await button(page, 'Fork here').click();
    await page.getByLabel('Name').fill('Still');
    await button(page.getByRole('dialog'), 'Fork').click();
    await button(page, 'Runs: Still').waitFor();

    await tab(page, 'Parameters');
    await enter(page, 'Time step', '1');
    const refusal = page.locator('[data-path="params.dt"]').getByRole('alert');
    expect(await refusal.innerText()).toMatch(/stab/);
    expect(await accessibilityProblems(page)).toEqual([]);
    await button(refusal, 'Undo').click();

    await page.locator('[data-path="velocity.u"] input').fill('0');
    await page.keyboard.press('Enter');
    await runTo(page, LAST_STEP);
    await tab(page, 'History');
    const edit = page.getByRole('listitem').filter({ hasText: 'Along x' });
    expect(await edit.innerText()).toMatch(/y → 0\s+Editor · step 0/);
  });

  test('the owner compares the two runs, and the reviewer follows', async () => {
    await button(reviewer.page, /^Here now/).tap();
    await button(reviewer.page, 'Follow Owner').tap();
    await choose(owner.page, 'Compare', 'Still');
    const pictures = owner.page.locator('[data-picture][data-step]');
    await expect.poll(() => pictures.count(), PATIENCE).toBe(2);
    const [sheared, still] = [
      await drawnPixels(pictures.first()),
      await drawnPixels(pictures.last()),
    ];
    expect(changedFraction(sheared, still)).toBeGreaterThan(0.01);
    await button(reviewer.page, 'Stop comparing').waitFor();
    expect(await accessibilityProblems(owner.page)).toEqual([]);
  });

  test('sole control shuts the editor out until it is released', async () => {
    await button(owner.page, /^Here now/).click();
    await button(owner.page, 'Take sole control').click();
    await editor.page.getByText('Owner has sole control').waitFor();
    expect(await button(editor.page, 'Run').count()).toBe(0);
    await owner.page.keyboard.press('Escape');
    await button(owner.page, 'Release').click();
    await button(editor.page, 'Run').waitFor();
  });

  test('nobody has had a complaint in their console', () => {
    expect([owner, editor, reviewer].flatMap(({ complaints }) => complaints)).toEqual([]);
  });

  test('revoking the link ends the review at once, and for good', async () => {
    await button(owner.page, 'Share').click();
    await button(owner.page, 'Revoke Reviewer').click();
    await reviewer.page.getByRole('heading', { name: 'Your access has ended' }).waitFor();
    await reviewer.page.reload();
    await reviewer.page.getByRole('heading', { name: 'You have no access' }).waitFor();
    await reviewer.page.goto(reviewerLink);
    await reviewer.page.getByRole('heading', { name: 'This link does not open' }).waitFor();
  });
});
