import { useEffect } from 'react';
import type { Edit, RunEvent } from '../../domain/runs.ts';
import { rootSlot, slotsAlong, titleAt } from '../form/nodes.ts';
import { valueText } from '../form/value-text.ts';
import { useConnection, useMessage } from '../live/connection.ts';
import { runState, useRuns } from '../live/runs.ts';
import { sentence } from '../ui/format.ts';
import { toast } from '../ui/toast.tsx';
import { useRefresh } from '../ui/use-action.ts';

const NOTABLE: Partial<Record<RunEvent['kind'], string>> = {
  alert: 'has an alert',
  finished: 'has finished',
  failed: 'has failed',
};

/** Undefined where the browser has no notifications, as on plain HTTP. */
export function notificationPermission(): NotificationPermission | undefined {
  return isSecureContext && 'Notification' in window ? Notification.permission : undefined;
}

function notify(title: string, body: string, tag: string): void {
  try {
    if (notificationPermission() === 'granted') new Notification(title, { body, tag });
  } catch {
    // Chrome on Android allows them only from a service worker. The page has its own notice.
  }
}

function collisionText(runId: string, earlier: Edit, later: Edit): string | undefined {
  const run = useRuns.getState().watched[runId];
  if (!run || earlier.type !== 'set' || later.type !== 'set') return undefined;
  const root = rootSlot(run.spec, run.description);
  const { node } = slotsAlong(root, later.path).at(-1)!;
  const [lost, won] = [earlier, later].map(({ value }) => valueText(value, node));
  const wonHere = later.authorId === useConnection.getState().you?.personId;
  return wonHere
    ? `${titleAt(root, later.path)}: your ${won} replaced the ${lost} that ${earlier.author} had just set.`
    : `${titleAt(root, later.path)}: ${later.author} replaced your ${lost} with ${won}.`;
}

/** Tells of alerts, of runs that end out of sight, and of edits that collide. */
export function useNotifications(shownRunId: string): void {
  const refreshEvents = useRefresh('events');
  useMessage('event', ({ event: { id, kind, runId, message } }) => {
    void refreshEvents();
    if (!NOTABLE[kind]) return;
    const title = `${runState(runId)?.name ?? 'A run'} ${NOTABLE[kind]}`;
    if (kind === 'alert' || !document.hasFocus()) notify(title, sentence(message), `event-${id}`);
    if (kind === 'alert' || runId !== shownRunId) {
      toast(`${title}: ${message}`, kind === 'finished' ? 'info' : 'danger');
    }
  });

  const collision = useRuns((runs) => runs.collision);
  useEffect(() => {
    const text = collision && collisionText(collision.runId, collision.earlier, collision.later);
    if (text) toast(text);
  }, [collision]);
}
