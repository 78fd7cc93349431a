'use client';

import { useState } from 'react';
import {
  CurrentPasswordField,
  EmailField,
  NameField,
  NewPasswordField,
} from '../../accounts/fields.tsx';
import { TokenList } from '../../accounts/token-list.tsx';
import { useMember } from '../../accounts/use-me.ts';
import { api } from '../../api.ts';
import { SettingsCard, SettingsPage } from '../../site/settings.tsx';
import { ActionForm } from '../../ui/action-form.tsx';
import { toast } from '../../ui/toast.tsx';
import { useRefresh } from '../../ui/use-action.ts';

export function Account() {
  const member = useMember();
  const refresh = useRefresh('me');
  // A new key empties the password fields.
  const [saves, setSaves] = useState(0);

  async function saved(message: string) {
    await refresh();
    setSaves(saves + 1);
    toast(message);
  }

  return (
    <SettingsPage title="Account">
      <SettingsCard
        title="Name"
        description="Shown with your cursor, your edits and your comments."
      >
        <ActionForm
          layout="row"
          submit="Save"
          action={({ name }) => api.setName({ name }).then(() => saved('Your name is saved.'))}
        >
          <NameField defaultValue={member.name} className="w-full max-w-xs" />
        </ActionForm>
      </SettingsCard>
      <SettingsCard
        title="Email and password"
        description={
          member.email
            ? 'Changing them signs out your other browsers.'
            : 'Only this browser knows you so far. Add them to sign in from anywhere else.'
        }
      >
        <div className="max-w-xs">
          <ActionForm
            key={saves}
            submit="Save email and password"
            action={({ email, password, currentPassword }) =>
              api
                .setCredentials({ email, password, currentPassword })
                .then(() => saved('Your email and password are saved.'))
            }
          >
            <EmailField defaultValue={member.email ?? ''} />
            {member.email && <CurrentPasswordField label="Current password" />}
            <NewPasswordField label="New password" />
          </ActionForm>
        </div>
      </SettingsCard>
      <SettingsCard
        title="API tokens"
        description={
          <>
            A script that sends <code className="text-xs">Authorization: Bearer TOKEN</code> can do
            all that you can.
          </>
        }
      >
        <TokenList
          kind="API token"
          list={api.listTokens}
          create={api.createToken}
          revoke={api.revokeToken}
        />
      </SettingsCard>
    </SettingsPage>
  );
}
