import { Eye, Hourglass, Lock, WifiOff } from 'lucide-react';
import { useState } from 'react';
import { api } from '../api.ts';
import { useConnection } from '../live/connection.ts';
import { useRunState } from '../live/runs.ts';
import { follow, useFollowedName } from '../people/following.ts';
import { useSoleControl } from '../people/use-sole-control.ts';
import { useRunActions } from '../runs/use-run-actions.ts';
import { Button } from '../ui/button.tsx';
import { formatCount, sentence } from '../ui/format.ts';
import { Callout } from '../ui/status.tsx';
import { RelativeTime } from '../ui/time.tsx';
import { useAction } from '../ui/use-action.ts';
import { useSettled } from '../ui/use-settled.ts';
import { useScope } from './scope.ts';

const PASSING_MS = 1500;

/** What a person must know about the connection, the run and who is in charge. */
export function Banners({ viewProblem }: { viewProblem?: string }) {
  const [dismissed, setDismissed] = useState(false);
  return (
    <div className="shrink-0 *:min-h-10 *:rounded-none *:border-b *:px-3">
      <ConnectionBanner />
      <RunBanner />
      <SoleControlBanner />
      <FollowingBanner />
      {viewProblem && !dismissed && (
        <Callout
          tone="warning"
          action={
            <Button size="small" onClick={() => setDismissed(true)}>
              Dismiss
            </Button>
          }
        >
          This is the default view. {sentence(viewProblem)}
        </Callout>
      )}
    </div>
  );
}

function ConnectionBanner() {
  const status = useConnection((it) => it.status);
  const lost = useSettled(status === 'reconnecting', PASSING_MS);
  if (status === 'outdated') {
    return (
      <Callout
        tone="warning"
        action={
          <Button size="small" onClick={() => location.reload()}>
            Reload
          </Button>
        }
      >
        The server has been updated, so this page is no longer live.
      </Callout>
    );
  }
  return (
    lost && (
      <Callout tone="warning" icon={WifiOff}>
        Reconnecting… What you see may be out of date. Your edits are sent once the connection is
        back.
      </Callout>
    )
  );
}

function RunBanner() {
  const { runId, canEdit } = useScope();
  const run = useRunState(runId, ({ status, reason, diverged, step, queuePosition }) => ({
    status,
    reason: reason && sentence(reason),
    lastGoodStep: diverged ? step : undefined,
    queuePosition,
  }));
  const waiting = useSettled(run?.status === 'queued', PASSING_MS);
  const fork = useAction(useRunActions().fork);
  if (!run) return null;
  const { status, reason, lastGoodStep, queuePosition } = run;

  if (status === 'failed') {
    const offer = canEdit && lastGoodStep !== undefined && (
      <Button size="small" busy={fork.isPending} onClick={() => fork.mutate(lastGoodStep)}>
        Fork from the last good step, {formatCount(lastGoodStep)}
      </Button>
    );
    return (
      <Callout tone="danger" action={offer}>
        <b className="font-semibold">This run has stopped.</b> {reason}
      </Callout>
    );
  }
  if (waiting) {
    const place = queuePosition ? ` as number ${queuePosition}` : '';
    return (
      <Callout tone="warning" icon={Hourglass}>
        Queued{place}. {reason ?? 'It starts as soon as a worker is free.'}
      </Callout>
    );
  }
  if (!reason || (status !== 'paused' && status !== 'finished')) return null;
  return (
    <Callout tone="info">
      <b className="font-semibold capitalize">{status}.</b> {reason}
    </Callout>
  );
}

function SoleControlBanner() {
  const { session } = useScope();
  const { soleControl, shutOut } = useSoleControl();
  const release = useAction(() => api.releaseControl({ sessionId: session.id }));
  if (!soleControl) return null;
  const action = session.role === 'owner' && (
    <Button size="small" onClick={() => release.mutate()}>
      Release
    </Button>
  );
  return (
    <Callout tone="warning" icon={Lock} action={action}>
      {shutOut ? `${soleControl.holder} has` : 'You have'} sole control, which ends{' '}
      <RelativeTime time={soleControl.until} />.
    </Callout>
  );
}

function FollowingBanner() {
  const name = useFollowedName();
  return (
    name && (
      <Callout
        tone="info"
        icon={Eye}
        action={
          <Button size="small" onClick={() => follow(null)}>
            Stop following
          </Button>
        }
      >
        You see what {name} sees.
      </Callout>
    )
  );
}

/** Slow work under way. It floats, as it may come and go with every step. */
export function Activity() {
  const activity = useRunState(useScope().runId, (run) => run.activity);
  if (!useSettled(Boolean(activity), PASSING_MS) || !activity) return null;
  const { title, fraction } = activity;
  return (
    <p className="pointer-events-none absolute top-24 left-1/2 z-10 w-max max-w-[90%] -translate-x-1/2 animate-appear rounded-full border bg-raised px-3 py-1 text-xs shadow-xs tabular-nums first-letter:uppercase sm:top-12">
      {title}… {fraction > 0 && `${Math.floor(100 * fraction)}%`}
    </p>
  );
}
