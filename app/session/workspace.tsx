import dynamic from 'next/dynamic';
import { useEffect, useMemo, useState } from 'react';
import { atLeast } from '../../domain/api/roles.ts';
import type { Session } from '../../domain/api/sessions.ts';
import { openThread, resetComments, startComment } from '../comments/comment-store.ts';
import { usePins } from '../comments/use-threads.ts';
import { useRun, useRunState } from '../live/runs.ts';
import { useFollowing } from '../people/following.ts';
import { useSoleControl } from '../people/use-sole-control.ts';
import { Loading } from '../ui/status.tsx';
import { useView } from '../viewport/view-store.ts';
import { Activity, Banners } from './banners.tsx';
import { Dialogs } from './dialogs.tsx';
import { Header } from './header.tsx';
import { openDialog, resetPage } from './page-store.ts';
import { ScopeContext, useScope } from './scope.ts';
import { SidePanel } from './side-panel.tsx';
import { useNotifications } from './use-notifications.ts';

const RunStage = dynamic(async () => (await import('../viewport/run-stage.tsx')).RunStage, {
  ssr: false,
  loading: () => <Loading />,
});

/** The run that the view names, or else the liveliest on arrival, so that it never jumps. */
function useShownRunId({ runs }: Session): string {
  const liveliest = (runs.find(({ status }) => status === 'running') ?? runs.at(-1)!).id;
  const [onArrival] = useState(liveliest);
  const wanted = [useView('run'), onArrival];
  return wanted.find((id) => runs.some((run) => run.id === id)) ?? runs.at(-1)!.id;
}

export function Workspace({ session, viewProblem }: { session: Session; viewProblem?: string }) {
  const runId = useShownRunId(session);
  const { shutOut } = useSoleControl();
  const scope = useMemo(
    () => ({
      session,
      runId,
      canEdit: atLeast(session.role, 'editor') && !shutOut,
      canComment: atLeast(session.role, 'commenter'),
    }),
    [session, runId, shutOut],
  );
  useRun(runId);
  useFollowing(runId);
  useNotifications(runId);
  useEffect(() => {
    document.title = `${session.title} · Phasedeck`;
  }, [session.title]);
  useEffect(() => () => [resetPage, resetComments].forEach((reset) => reset()), []);

  return (
    <ScopeContext value={scope}>
      <div className="flex flex-col bg-surface lg:h-dvh">
        <Header />
        <main className="flex min-h-0 flex-1 max-lg:flex-col">
          <div className="flex min-w-0 flex-col lg:flex-1">
            <Banners viewProblem={viewProblem} />
            <Stage />
          </div>
          <SidePanel />
        </main>
      </div>
      <Dialogs />
    </ScopeContext>
  );
}

const fork = (step: number) => openDialog({ name: 'fork', step });

function Stage() {
  const { runId, canEdit, canComment } = useScope();
  const diverged = useRunState(runId, (run) => run.diverged);
  return (
    <div className="relative min-h-0 max-lg:h-[max(40rem,72svh)] lg:flex-1">
      <Activity />
      <RunStage
        runId={runId}
        canEdit={canEdit && !diverged}
        canComment={canComment}
        pins={usePins()}
        onOpenPin={openThread}
        onPickPoint={(pin) => startComment({ runId, ...pin })}
        onFork={fork}
      />
    </div>
  );
}
