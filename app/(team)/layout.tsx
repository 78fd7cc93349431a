'use client';

import type { ReactNode } from 'react';
import { ClaimForm, SignInForm } from '../accounts/entry-forms.tsx';
import { useMe } from '../accounts/use-me.ts';
import { CardPage, CenteredPage } from '../site/card-page.tsx';
import { TeamHeader } from '../site/team-header.tsx';
import { Loaded } from '../ui/query-state.tsx';

/** Shows its pages to members, and to anyone else the way in. */
export default function TeamLayout({ children }: { children: ReactNode }) {
  const me = useMe();
  if (!me.data) {
    return (
      <CenteredPage>
        <Loaded query={me}>{() => null}</Loaded>
      </CenteredPage>
    );
  }
  const { member, claim } = me.data;
  if (member) {
    return (
      <>
        <TeamHeader member={member} />
        <main className="mx-auto max-w-7xl px-4 pt-7 pb-16 sm:px-6">{children}</main>
      </>
    );
  }
  if (claim === 'claimed') return <SignInForm onDone={() => me.refetch()} />;
  if (claim === 'open') return <ClaimForm onDone={() => me.refetch()} />;
  return (
    <CardPage
      title="Phasedeck has no owner yet"
      description="This server can be reached from the network, so becoming its owner takes the one-time link that it printed when it started."
    />
  );
}
