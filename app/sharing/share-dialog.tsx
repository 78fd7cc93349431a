import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { MAX_NAME_LENGTH } from '../../domain/api/limits.ts';
import type { Link, Pin } from '../../domain/api/links.ts';
import type { LinkRole, TeamAccess } from '../../domain/api/roles.ts';
import { api } from '../api.ts';
import { closeDialog } from '../session/page-store.ts';
import { stepInView, useScope, viewQuery } from '../session/scope.ts';
import { ActionForm } from '../ui/action-form.tsx';
import { Button } from '../ui/button.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { expiryAfter, ExpiryField } from '../ui/expiry-field.tsx';
import { formatCount } from '../ui/format.ts';
import { Field, Input } from '../ui/input.tsx';
import { Secret } from '../ui/secret.tsx';
import { Select, type Option } from '../ui/select.tsx';
import { Callout } from '../ui/status.tsx';
import { RelativeTime } from '../ui/time.tsx';
import { useAction } from '../ui/use-action.ts';
import { currentView } from '../viewport/view-store.ts';

const ROLES: Option<LinkRole>[] = [
  { value: 'viewer', label: 'Can view' },
  { value: 'commenter', label: 'Can comment' },
  { value: 'editor', label: 'Can edit' },
];
const TEAM_ACCESS: Option<TeamAccess>[] = [{ value: 'none', label: 'No access' }, ...ROLES];
const LOOPBACK = /^(localhost|127\.[\d.]+|\[::1\])$/;

export function ShareDialog() {
  const { session, runId } = useScope();
  const sessionId = session.id;
  const [step] = useState(() => stepInView(runId));
  const query = useQuery({
    queryKey: ['links', sessionId],
    queryFn: () => api.listLinks({ sessionId }),
  });
  const links = query.data?.links ?? [];
  const [issued, setIssued] = useState<{ id: string; url: string }>();

  const pins: Record<string, Pin | undefined> = {
    live: { runId, view: viewQuery(runId, { step: undefined, exact: undefined }) },
    step: { runId, step, view: viewQuery(runId, { step, exact: true }) },
    session: undefined,
  };
  const openings = [
    { value: 'live', label: 'This run live, as I see it' },
    { value: 'step', label: `Step ${formatCount(step)}, as I see it` },
    { value: 'session', label: 'The newest run, live' },
  ];

  async function create({ role, opens, hours, label }: Record<string, string>) {
    const link = { role: role as LinkRole, pin: pins[opens], expiresAt: expiryAfter(hours) };
    setIssued(await api.createLink({ sessionId, ...link, label: label.trim() || undefined }));
    await query.refetch();
  }

  return (
    <Dialog
      title="Share this session"
      description="Whoever has the link needs no account, and reaches this session and nothing else."
      onClose={closeDialog}
    >
      <ActionForm submit="Make a link" action={create}>
        <div className="grid grid-cols-2 gap-3">
          <Field label="Access">
            <Select name="role" defaultValue="commenter" options={ROLES} />
          </Field>
          <ExpiryField />
        </div>
        <Field label="Opens at">
          <Select
            name="opens"
            defaultValue={currentView().step === undefined ? 'live' : 'step'}
            options={openings}
          />
        </Field>
        <Field label="For whom (optional)">
          <Input name="label" maxLength={MAX_NAME_LENGTH} autoComplete="off" />
        </Field>
      </ActionForm>
      {issued && links.some(({ id }) => id === issued.id) && (
        <>
          <Secret label="Share link" value={issued.url}>
            Copy it now: it is not shown again.
          </Secret>
          {LOOPBACK.test(new URL(issued.url).hostname) && (
            <Callout tone="warning" className="mt-2 text-xs">
              This address works on this computer only. To reach others, start the server with
              --host or a public URL.
            </Callout>
          )}
        </>
      )}
      <h3 className="mt-5 border-t pt-4 font-semibold">Who has access</h3>
      <ul>
        <TeamRow />
        {links.map((link) => (
          <LinkRow key={link.id} link={link} />
        ))}
      </ul>
    </Dialog>
  );
}

function TeamRow() {
  const { id: sessionId, teamAccess, role } = useScope().session;
  const change = useAction(
    (next: TeamAccess) => api.updateSession({ sessionId, teamAccess: next }),
    'session',
  );
  return (
    <li className="mt-2 flex items-center justify-between gap-3">
      Members of the team
      <Select
        label="Access for members of the team"
        size="small"
        value={teamAccess}
        options={TEAM_ACCESS}
        disabled={role !== 'owner'}
        onChange={change.mutate}
      />
    </li>
  );
}

function LinkRow({ link: { id: linkId, role, label, pin, createdBy, expiresAt } }: { link: Link }) {
  const sessionId = useScope().session.id;
  const revocation = useAction(() => api.revokeLink({ sessionId, linkId }), 'links');
  const name = label ?? `Link by ${createdBy}`;
  return (
    <li className="mt-3 flex items-center justify-between gap-3">
      <div className="min-w-0">
        <p className="truncate">{name}</p>
        <p className="text-xs text-muted">
          {ROLES.find(({ value }) => value === role)?.label} ·{' '}
          {pin?.step === undefined ? 'live' : `step ${formatCount(pin.step)}`}
          {expiresAt && (
            <>
              {Date.parse(expiresAt) > Date.now() ? ' · expires ' : ' · expired '}
              <RelativeTime time={expiresAt} />
            </>
          )}
        </p>
      </div>
      <Button
        size="small"
        aria-label={`Revoke ${name}`}
        busy={revocation.isPending}
        onClick={() => revocation.mutate()}
      >
        Revoke
      </Button>
    </li>
  );
}
