'use client';

import { useQuery } from '@tanstack/react-query';
import { useEffect } from 'react';
import type { Pin } from '../../../domain/api/links.ts';
import { decodeView, encodeView } from '../../../domain/view/url.ts';
import { leaveFor, linkToken } from '../../accounts/link-token.ts';
import { api } from '../../api.ts';
import { CardPage, CenteredPage } from '../../site/card-page.tsx';
import { sentence } from '../../ui/format.ts';
import { Loading } from '../../ui/status.tsx';

function pinnedQuery({ runId, step, view = '' }: Pin): string {
  try {
    const pinned = decodeView(view);
    return encodeView({ ...pinned, run: runId ?? pinned.run, step: step ?? pinned.step });
  } catch {
    // The session page explains a view that it cannot read.
    return view;
  }
}

async function openLink(): Promise<never> {
  const { sessionId, pin } = await api.redeemLink({ token: linkToken() });
  return leaveFor(`/s/${sessionId}${pin ? `?${pinnedQuery(pin)}` : ''}`);
}

export function LinkLanding() {
  const { error } = useQuery({ queryKey: ['link'], queryFn: openLink, retry: false });
  // Pasting another link here changes only the part after the #, which loads nothing.
  useEffect(() => {
    const reload = () => location.reload();
    addEventListener('hashchange', reload);
    return () => removeEventListener('hashchange', reload);
  }, []);
  if (error)
    return <CardPage title="This link does not open" description={sentence(error.message)} />;
  return (
    <CenteredPage>
      <Loading>Opening the session…</Loading>
    </CenteredPage>
  );
}
