import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { brotliDecompressSync } from 'node:zlib';
import { sql } from 'drizzle-orm';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { createClient } from '../../client/index.ts';
import { readBundle } from '../../domain/bundle/bundle.ts';
import { readNpy } from '../../domain/formats/npy.ts';
import { decodeFrame } from '../../domain/frames/codec.ts';
import { decodeView } from '../../domain/view/url.ts';
import { browser } from '../access/people.ts';
import { removeDirectory, temporaryDirectory } from '../support/data-directory.ts';
import { runOn } from '../support/runs.ts';
import { startTestServer } from '../support/server.ts';

const RELEASES = new URL('../fixtures/releases/', import.meta.url);

describe.each(readdirSync(RELEASES))('the data directory in %s', (name) => {
  const data = temporaryDirectory();
  let server, facts;

  beforeAll(async () => {
    const input = brotliDecompressSync(readFileSync(new URL(name, RELEASES)));
    execFileSync('tar', ['-x', '--no-same-owner', '-C', data], { input });
    facts = JSON.parse(readFileSync(`${data}/facts.json`, 'utf8'));
    server = await startTestServer({ data, slots: 1 });
  });
  afterAll(() => server?.close().finally(() => removeDirectory(data)));

  test('keeps its account, tokens, link and comment', async () => {
    const owner = browser(server.url);
    await owner.signIn(facts.account);
    expect((await owner.getMe()).member.role).toBe('owner');
    for (const token of [facts.token, facts.link]) {
      const client = createClient({ url: server.url, token });
      expect(JSON.stringify(await client.listComments({ sessionId: facts.sessionId }))).toContain(
        'A comment',
      );
    }
  });

  test("keeps each model's log, curves, frames and state, and goes on from there", async () => {
    for (const { id, step, time, field, norm, edits, samples } of facts.runs) {
      const run = runOn(server, id);
      expect(await run.get()).toMatchObject({ status: 'paused', step, time });
      expect(await run.edits()).toMatchObject(edits);
      expect(JSON.parse(JSON.stringify(await run.samples()))).toMatchObject(samples);
      expect(decodeFrame(await run.get('/frames/2')).step).toBe(2);
      const { values } = readNpy(await run.get(`/fields/${field}.npy`));
      expect(Math.hypot(...values) / norm).toBeCloseTo(1, 4);
      await run.runTo(step + 1);
    }
  });

  test('has a bundle and a view URL that still open', async () => {
    const bundle = await readBundle(readFileSync(`${data}/bundle.zip`), 'bundle.zip');
    expect(bundle).toMatchObject({ step: facts.runs[0].step, edits: [{ step: 2 }] });
    expect(decodeView(facts.viewQuery)).toMatchObject(facts.view);
  });

  test('is refused once a newer release has migrated it', async () => {
    await server.services.db.execute(
      sql`insert into drizzle.__drizzle_migrations (hash, created_at) values ('newer', 1e15)`,
    );
    await server.close();
    await expect(startTestServer({ data })).rejects.toThrow(
      /format version \d+.*upgrade Phasedeck/,
    );
  });
});
