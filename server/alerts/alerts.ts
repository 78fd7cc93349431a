import { markFired, waitingAlerts } from '../../db/queries/alerts.ts';
import type { RunRow } from '../../db/schema/runs.ts';
import { formatNumber } from '../../domain/format-number.ts';
import type { Sample } from '../../domain/run-plan.ts';
import { holds } from '../../domain/spec/spec.ts';
import { recordEvent } from '../runs/events.ts';
import type { Services } from '../services.ts';
import { announce } from '../sessions/session-parts.ts';

/** Fires each waiting alert that one of these newly stored samples meets. */
export async function checkAlerts(services: Services, run: RunRow, samples: Sample[]) {
  if (samples.length === 0) return;
  for (const alert of await waitingAlerts(services.db, run.id)) {
    const sample = samples.find(({ values }) => holds(alert, values));
    if (!sample) continue;
    const { step } = sample;
    const value = sample.values[alert.diagnostic];
    if (!(await markFired(services.db, alert.id, { step, value }))) continue;
    const message = `${alert.diagnostic} is ${formatNumber(value)}, ${alert.is} ${formatNumber(alert.value)}`;
    await recordEvent(services, run, { kind: 'alert', step, message });
    announce(services, run.sessionId, 'alerts');
  }
}
