import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { Invite } from '../../../domain/api/accounts.ts';
import { MAX_NAME_LENGTH } from '../../../domain/api/limits.ts';
import type { TeamRole } from '../../../domain/api/roles.ts';
import { api } from '../../api.ts';
import { SettingsCard } from '../../site/settings.tsx';
import { ActionForm } from '../../ui/action-form.tsx';
import { Button } from '../../ui/button.tsx';
import { Field, Input } from '../../ui/input.tsx';
import { Secret } from '../../ui/secret.tsx';
import { Select, type Option } from '../../ui/select.tsx';
import { Table } from '../../ui/table.tsx';
import { RelativeTime } from '../../ui/time.tsx';
import { useAction } from '../../ui/use-action.ts';

export const TEAM_ROLES: Option<TeamRole>[] = [
  { value: 'member', label: 'Member' },
  { value: 'owner', label: 'Owner' },
];

export function Invitations() {
  const query = useQuery({ queryKey: ['invites'], queryFn: () => api.listInvites() });
  const invites = query.data?.invites ?? [];
  const [issued, setIssued] = useState<{ id: string; url: string }>();
  const withdrawal = useAction((inviteId: string) => api.revokeInvite({ inviteId }), 'invites');

  async function invite({ label, role }: Record<string, string>) {
    setIssued(await api.createInvite({ label: label.trim() || undefined, role: role as TeamRole }));
    await query.refetch();
  }

  const rowOf = ({ id, label, role, expiresAt }: Invite) => ({
    key: id,
    cells: [
      label ?? 'Anyone with the link',
      <span className="capitalize">{role}</span>,
      <RelativeTime time={expiresAt} />,
      <Button size="small" onClick={() => withdrawal.mutate(id)}>
        Withdraw
      </Button>,
    ],
  });

  return (
    <SettingsCard
      title="Invitations"
      description="An invitation link makes one account. A reviewer needs none: share a session with them instead."
    >
      <ActionForm layout="row" submit="Make an invitation" action={invite}>
        <Field label="For whom (optional)" className="grow basis-48">
          <Input name="label" maxLength={MAX_NAME_LENGTH} autoComplete="off" />
        </Field>
        <Field label="Joins as" className="w-36">
          <Select name="role" options={TEAM_ROLES} />
        </Field>
      </ActionForm>
      {issued && invites.some(({ id }) => id === issued.id) && (
        <Secret label="Invitation link" value={issued.url}>
          Send it now: it is not shown again, and works once.
        </Secret>
      )}
      {invites.length > 0 && (
        <div className="mt-5">
          <Table
            label="Open invitations"
            headings={['For', 'Role', 'Expires', '']}
            rows={invites.map(rowOf)}
          />
        </div>
      )}
    </SettingsCard>
  );
}
