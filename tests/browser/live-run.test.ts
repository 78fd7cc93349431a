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
  const [ada, ben] = [await newVisitor(browser), await newVisitor(browser)];
  await claimServer(ada.page, server.url, 'Ada');
  await steerTogether(ada, ben, async () => ben.page.goto(await shareLink(ada.page, 'editor')));
  expect([...ada.complaints, ...ben.complaints]).toEqual([]);
});
