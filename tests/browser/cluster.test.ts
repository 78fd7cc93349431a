import { afterAll, beforeAll, expect, test } from 'vitest';
import { claimServer, launchBrowser, newVisitor, shareLink } from '../support/browser.ts';
import { startCluster } from '../support/cluster.ts';
import { steerTogether } from './shared-run.ts';

let cluster, browser;
beforeAll(async () => {
  [cluster, browser] = await Promise.all([startCluster({ pages: true }), launchBrowser()]);
});
afterAll(() => Promise.all([browser?.close(), cluster?.close()]));

test('two people on different web nodes watch one run, and both see an edit take effect', async () => {
  const [first, second] = cluster.nodes.map((node) => node.url);
  const [owner, guest] = [await newVisitor(browser), await newVisitor(browser)];
  await claimServer(owner.page, first, 'Owner');
  await steerTogether(owner, guest, async () => {
    const link = await shareLink(owner.page, 'editor');
    await guest.page.goto(link.replace(first, second));
  });
  expect(guest.page.url()).toContain(second);
  expect([...owner.complaints, ...guest.complaints]).toEqual([]);
});
