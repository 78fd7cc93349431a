import { afterAll, beforeAll, expect, test } from 'vitest';
import { claimServer, launchBrowser, newVisitor, shareLink } from '../support/browser.ts';
import { startTestServer } from '../support/server.ts';
import { steerTogether } from './shared-run.ts';

let server, browser;
beforeAll(async () => {
  [server, browser] = await Promise.all([startTestServer({ pages: true }), launchBrowser()]);
});
afterAll(() => Promise.all([browser?.close(), server?.close()]));

test('two people watch one run, and both see an edit take effect', async () => {
  const [owner, guest] = [await newVisitor(browser), await newVisitor(browser)];
  await claimServer(owner.page, server.url, 'Owner');
  await steerTogether(owner, guest, async () =>
    guest.page.goto(await shareLink(owner.page, 'editor')),
  );
  expect([...owner.complaints, ...guest.complaints]).toEqual([]);
});
