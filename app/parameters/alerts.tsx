import { useQuery } from '@tanstack/react-query';
import { Bell, BellRing, Plus, X } from 'lucide-react';
import { useState } from 'react';
import type { Alert } from '../../domain/api/alerts.ts';
import { formatNumber } from '../../domain/format-number.ts';
import { api } from '../api.ts';
import { useForm } from '../form/context.ts';
import { useScope } from '../session/scope.ts';
import { notificationPermission } from '../session/use-notifications.ts';
import { ActionDialog } from '../ui/action-form.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { formatCount } from '../ui/format.ts';
import { Field, Input } from '../ui/input.tsx';
import { Select } from '../ui/select.tsx';
import { useAction } from '../ui/use-action.ts';

const SIDES = [
  { value: 'above', label: 'Above' },
  { value: 'below', label: 'Below' },
];

export function Alerts() {
  const { session, runId, canEdit } = useScope();
  const { diagnostics } = useForm().description;
  const query = useQuery({
    queryKey: ['alerts', session.id],
    queryFn: () => api.listAlerts({ sessionId: session.id }),
  });
  const alerts = query.data?.alerts.filter((alert) => alert.runId === runId) ?? [];
  const removal = useAction((alertId: string) => api.deleteAlert({ runId, alertId }), 'alerts');
  const [adding, setAdding] = useState(false);
  const [permission, setPermission] = useState(notificationPermission);
  const askPermission = () =>
    permission === 'default' && Notification.requestPermission().then(setPermission);

  async function add({ diagnostic, is, value }: Record<string, string>) {
    void askPermission();
    await api.createAlert({ runId, diagnostic, is: is as Alert['is'], value: Number(value) });
    await query.refetch();
  }

  const textOf = ({ diagnostic, is, value }: Alert) =>
    `${diagnostics.find(({ name }) => name === diagnostic)?.title ?? diagnostic} ${is} ${formatNumber(value, 6)}`;

  return (
    <Disclosure title="Alerts">
      <p className="text-xs text-muted">
        Tells everyone here when a diagnostic passes a value, and lets the run go on.
        {permission === 'denied' &&
          ' This browser blocks notifications, so they show in the page only.'}
      </p>
      <ul className="my-1.5">
        {alerts.map((alert) => (
          <li key={alert.id} className="flex min-h-8 items-center gap-2">
            {alert.fired ? (
              <BellRing aria-hidden className="size-3.5 shrink-0 text-warning" />
            ) : (
              <Bell aria-hidden className="size-3.5 shrink-0 text-muted" />
            )}
            <span className="min-w-0 flex-1">
              {textOf(alert)}
              {alert.fired && (
                <span className="block text-xs text-warning">
                  Met at step {formatCount(alert.fired.step)}
                </span>
              )}
            </span>
            {canEdit && (
              <IconButton
                size="small"
                icon={X}
                label={`Remove the alert ${textOf(alert)}`}
                onClick={() => removal.mutate(alert.id)}
              />
            )}
          </li>
        ))}
      </ul>
      <div className="flex flex-wrap gap-2">
        {canEdit && (
          <Button size="small" icon={Plus} onClick={() => setAdding(true)}>
            Add an alert
          </Button>
        )}
        {permission === 'default' && (
          <Button size="small" icon={Bell} onClick={askPermission}>
            Notify me in this browser
          </Button>
        )}
      </div>
      {adding && (
        <ActionDialog
          title="Add an alert"
          description="It goes off once, at the first sample that meets it."
          submit="Add"
          action={add}
          onClose={() => setAdding(false)}
        >
          <Field label="When">
            <Select
              name="diagnostic"
              options={diagnostics.map(({ name, title }) => ({ value: name, label: title }))}
            />
          </Field>
          <div className="grid grid-cols-2 gap-3">
            <Field label="Is">
              <Select name="is" options={SIDES} />
            </Field>
            <Field label="Value">
              <Input name="value" type="number" step="any" required />
            </Field>
          </div>
        </ActionDialog>
      )}
    </Disclosure>
  );
}
