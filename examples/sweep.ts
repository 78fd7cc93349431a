/*
 * Shears a droplet at three rates, and prints how far each deforms.
 *
 *   PHASEDECK_URL=http://127.0.0.1:3000 PHASEDECK_TOKEN=... npx tsx examples/sweep.ts
 */
import { createClient, waitUntilIdle } from 'phasedeck/client';

const url = process.env.PHASEDECK_URL ?? 'http://127.0.0.1:3000';
const client = createClient({ url, token: process.env.PHASEDECK_TOKEN });

const { id: sessionId, runId } = await client.createSession({
  title: 'Shear rate sweep',
  preset: 'shear-droplet',
  set: { 'grid.cells': [64, 32], 'stop.time': 0.5 },
});
console.error(`Watch it at ${url}/s/${sessionId}`);

const { rows } = await client.createSweep({
  runId,
  path: 'velocity.u',
  values: ['0.5*y', 'y', '2*y'],
});

console.log('velocity,deformation');
for (const row of rows) {
  const run = await waitUntilIdle(client, row.runId);
  if (run.status === 'failed') throw new Error(`${run.name}: ${run.reason}`);
  console.log(`${row.value},${run.diagnostics.deformation}`);
}
