'use client';

import { api } from '../api.ts';
import { CardPage } from '../site/card-page.tsx';
import { ActionForm } from '../ui/action-form.tsx';
import { CurrentPasswordField, EmailField, NameField, NewPasswordField } from './fields.tsx';
import { leaveFor, linkToken } from './link-token.ts';

const goHome = () => leaveFor('/');

export function ClaimForm({ onDone = goHome }: { onDone?(): Promise<unknown> }) {
  return (
    <CardPage
      title="Welcome to Phasedeck"
      description="Run, watch and steer phase-field simulations together. You are the first one here, so you will be its owner."
    >
      <ActionForm
        submit="Continue"
        action={({ name }) =>
          api.claim({ name, token: location.hash.slice(1) || undefined }).then(onDone)
        }
      >
        <NameField autoFocus />
      </ActionForm>
    </CardPage>
  );
}

export function SignInForm({ onDone = goHome }: { onDone?(): Promise<unknown> }) {
  return (
    <CardPage title="Sign in" description="Members sign in with their email and password.">
      <ActionForm
        submit="Sign in"
        action={({ email, currentPassword }) =>
          api.signIn({ email, password: currentPassword }).then(onDone)
        }
      >
        <EmailField autoFocus />
        <CurrentPasswordField label="Password" />
      </ActionForm>
      <p className="mt-4 text-xs text-muted">
        To join, ask an owner for an invitation. If you are locked out,{' '}
        <code>phasedeck recover</code> on the server prints a link.
      </p>
    </CardPage>
  );
}

export function InviteForm() {
  return (
    <CardPage
      title="Join the team"
      description="You are invited to run and steer simulations here."
    >
      <ActionForm
        submit="Join"
        action={async ({ name, email, password }) =>
          api.acceptInvite({ token: linkToken(), name, email, password }).then(goHome)
        }
      >
        <NameField autoFocus />
        <EmailField />
        <NewPasswordField />
      </ActionForm>
    </CardPage>
  );
}

export function RecoverForm() {
  return (
    <CardPage
      title="Recover your account"
      description="Choose the email and password to sign in with."
    >
      <ActionForm
        submit="Save and sign in"
        action={async ({ email, password }) =>
          api.recover({ token: linkToken(), email, password }).then(goHome)
        }
      >
        <EmailField autoFocus />
        <NewPasswordField label="New password" />
      </ActionForm>
    </CardPage>
  );
}
