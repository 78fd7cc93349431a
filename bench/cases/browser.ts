import { setTimeout as sleep } from 'node:timers/promises';
import { createClient } from '../../client/index.ts';
import { launchBrowser, newVisitor, picture } from '../../tests/support/browser.ts';
import { startTestServer } from '../../tests/support/server.ts';
import type { Benchmark, Measurement } from '../benchmark.ts';

const WARM_UP_MS = 4000;
const MEASURED_MS = 15_000;

interface Counts {
  frames: number;
  longTasks: number;
  longestMs: number;
  commits: number;
  pictureRenders: number;
}

/** Text, so that the transpiler's helpers stay out of it. React reports commits to this hook. */
const COUNTERS = `
  window.resetCounts = () =>
    (window.counts = { frames: 0, longTasks: 0, longestMs: 0, commits: 0, pictureRenders: 0 });
  resetCounts();
  let lastProps;
  window.__REACT_DEVTOOLS_GLOBAL_HOOK__ = {
    supportsFiber: true,
    inject: () => 1,
    onCommitFiberRoot() {
      const figure = document.querySelector('[data-picture]') ?? {};
      const props = figure[Object.keys(figure).find((key) => key.startsWith('__reactProps'))];
      counts.commits++;
      if (props !== lastProps) counts.pictureRenders++;
      lastProps = props;
    },
  };
  new PerformanceObserver((list) => {
    for (const { duration } of list.getEntries()) {
      counts.longTasks++;
      counts.longestMs = Math.max(counts.longestMs, duration);
    }
  }).observe({ type: 'longtask' });
  new MutationObserver((changes) => {
    counts.frames += changes.filter((it) => it.oldValue !== it.target.dataset.step).length;
  }).observe(document, { subtree: true, attributeFilter: ['data-step'], attributeOldValue: true });
`;

async function countWhileStreaming(): Promise<Counts> {
  const [server, browser] = await Promise.all([startTestServer({ pages: true }), launchBrowser()]);
  try {
    const api = createClient({ url: server.url, token: server.adminToken });
    const set = { 'grid.cells': [512, 512], stop: {} };
    const { id, runId } = await api.createSession({ preset: 'swirl-droplet', set });
    const { page } = await newVisitor(browser, { viewport: { width: 1440, height: 900 } });
    await page.addInitScript(COUNTERS);
    await page.goto((await api.createLink({ sessionId: id, role: 'editor' })).url);
    await picture(page).waitFor();
    await api.controlRun({ runId, action: 'run' });
    await sleep(WARM_UP_MS);
    await page.evaluate('resetCounts()');
    await sleep(MEASURED_MS);
    return await page.evaluate<Counts>('counts');
  } finally {
    await Promise.all([browser.close(), server.close()]);
  }
}

const streaming: Benchmark = {
  name: 'browser/streaming',
  async run() {
    const { frames, longTasks, longestMs, commits, pictureRenders } = await countWhileStreaming();
    if (frames === 0) throw new Error('the page drew no frames');
    const perFrame = (work: string, count: number, note: string): Measurement => ({
      work: `${work} while 512² streams`,
      against: `frames drawn in ${MEASURED_MS / 1000} s`,
      ours: count,
      theirs: frames,
      unit: '',
      ratio: count / frames,
      must: { atMost: 0 },
      note,
    });
    const longest = longTasks > 0 ? `; the longest took ${Math.round(longestMs)} ms` : '';
    return [
      perFrame(
        'Long tasks',
        longTasks,
        `Tasks over 50 ms, in Chromium with software WebGL${longest}`,
      ),
      perFrame(
        'React renders of the picture',
        pictureRenders,
        `The whole page made ${commits} commits; the timeline takes one every 2 s`,
      ),
    ];
  },
};

export default [streaming];
