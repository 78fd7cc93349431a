'use client';

import Link from 'next/link';
import { useState } from 'react';
import { SignInForm } from '../accounts/entry-forms.tsx';
import { useMe } from '../accounts/use-me.ts';
import { isRefusal } from '../api.ts';
import { useConnection } from '../live/connection.ts';
import { useLiveSession } from '../live/use-live-session.ts';
import { CardPage, CenteredPage } from '../site/card-page.tsx';
import { Button, buttonClass } from '../ui/button.tsx';
import { sentence } from '../ui/format.ts';
import { Loaded } from '../ui/query-state.tsx';
import { Loading } from '../ui/status.tsx';
import { useViewInUrl } from '../viewport/use-view-in-url.ts';
import { Workspace } from './workspace.tsx';

export function SessionPage({ sessionId }: { sessionId: string }) {
  const session = useLiveSession(sessionId);
  const view = useViewInUrl();
  const endReason = useConnection((it) => it.reason);
  if (endReason)
    return <NoAccess title="Your access has ended" description={sentence(endReason)} />;
  if (isRefusal(session.error)) {
    return (
      <NoAccess
        title="You have no access to this session"
        description="Open the share link that you were sent, or ask for a new one. The session may also have been deleted."
      />
    );
  }
  if (session.data && view.ready)
    return <Workspace session={session.data} viewProblem={view.problem} />;
  return (
    <CenteredPage>
      <Loaded query={session}>{() => <Loading />}</Loaded>
    </CenteredPage>
  );
}

function NoAccess(message: { title: string; description: string }) {
  const me = useMe().data;
  const [signingIn, setSigningIn] = useState(false);
  if (signingIn) return <SignInForm onDone={async () => location.reload()} />;
  return (
    <CardPage {...message}>
      {me?.member || me?.claim !== 'claimed' ? (
        <Link href="/" className={buttonClass()}>
          Go to your sessions
        </Link>
      ) : (
        <Button onClick={() => setSigningIn(true)}>Sign in as a member</Button>
      )}
    </CardPage>
  );
}
