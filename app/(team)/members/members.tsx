'use client';

import { useQuery } from '@tanstack/react-query';
import { UserRoundX } from 'lucide-react';
import { useState } from 'react';
import type { Member } from '../../../domain/api/accounts.ts';
import { useMember } from '../../accounts/use-me.ts';
import { api } from '../../api.ts';
import { SettingsCard, SettingsPage } from '../../site/settings.tsx';
import { ActionDialog } from '../../ui/action-form.tsx';
import { Avatar } from '../../ui/avatar.tsx';
import { IconButton } from '../../ui/button.tsx';
import { DraftInput } from '../../ui/input.tsx';
import { Loaded } from '../../ui/query-state.tsx';
import { Select } from '../../ui/select.tsx';
import { Table } from '../../ui/table.tsx';
import { toast } from '../../ui/toast.tsx';
import { useAction, useRefresh } from '../../ui/use-action.ts';
import { Invitations, TEAM_ROLES } from './invitations.tsx';

type Update = Parameters<typeof api.updateMember>[0];

const LIMITS = [
  { key: 'maxRunningRuns', title: 'Runs at once' },
  { key: 'maxCells', title: 'Cells per run' },
] as const;

export function Members() {
  const me = useMember();
  const manages = me.role === 'owner';
  const query = useQuery({ queryKey: ['members'], queryFn: () => api.listMembers() });
  const refreshMe = useRefresh('me');
  const update = useAction((change: Update) => api.updateMember(change).then(refreshMe), 'members');
  const [leaving, setLeaving] = useState<Member>();

  function managedCells(member: Member) {
    const { id: memberId, name } = member;
    function setLimit(key: (typeof LIMITS)[number]['key'], text: string) {
      const limit = text.trim() === '' ? null : Number(text.replace(/[\s,]/g, ''));
      if (Number.isNaN(limit)) toast('A limit is a whole number, or empty for none.', 'danger');
      else update.mutate({ memberId, [key]: limit });
    }
    return [
      <Select
        size="small"
        className="w-28"
        label={`Role of ${name}`}
        value={member.role}
        options={TEAM_ROLES}
        onChange={(role) => update.mutate({ memberId, role })}
      />,
      ...LIMITS.map(({ key, title }) => (
        <DraftInput
          aria-label={`${title} for ${name}`}
          inputMode="numeric"
          placeholder="No limit"
          className="w-28"
          value={String(member[key] ?? '')}
          onCommit={(text) => setLimit(key, text)}
        />
      )),
      memberId !== me.id && (
        <IconButton icon={UserRoundX} label={`Remove ${name}`} onClick={() => setLeaving(member)} />
      ),
    ];
  }

  const rowOf = (member: Member) => ({
    key: member.id,
    cells: [
      <Person member={member} />,
      ...(manages
        ? managedCells(member)
        : [TEAM_ROLES.find((it) => it.value === member.role)?.label]),
    ],
  });

  return (
    <SettingsPage title="Members">
      <SettingsCard
        title="Team"
        description="Members make sessions and share them. Owners also manage the team and reach every session."
      >
        <Loaded query={query}>
          {({ members }) => (
            <Table
              label="Members"
              stacks={manages}
              headings={['Name', 'Role', ...(manages ? [...LIMITS.map((it) => it.title), ''] : [])]}
              rows={members.map(rowOf)}
            />
          )}
        </Loaded>
      </SettingsCard>
      {manages && <Invitations />}
      {leaving && (
        <ActionDialog
          title={`Remove ${leaving.name}?`}
          description="They are signed out at once, and their tokens and share links stop working. Their sessions and comments stay."
          submit="Remove"
          danger
          action={() => api.removeMember({ memberId: leaving.id }).then(() => query.refetch())}
          onClose={() => setLeaving(undefined)}
        />
      )}
    </SettingsPage>
  );
}

function Person({ member: { name, email } }: { member: Member }) {
  return (
    <div className="flex max-w-64 items-center gap-2.5 py-1">
      <Avatar name={name} />
      <div className="min-w-0">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate text-xs font-normal text-muted">{email ?? 'No email yet'}</p>
      </div>
    </div>
  );
}
