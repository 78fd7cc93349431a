import { Ellipsis } from 'lucide-react';
import Link from 'next/link';
import type { SessionSummary } from '../../domain/api/sessions.ts';
import { api } from '../api.ts';
import { StatusBadge } from '../runs/status-badge.tsx';
import { useSessionActions } from '../session/use-session-actions.tsx';
import { IconButton } from '../ui/button.tsx';
import { formatCount } from '../ui/format.ts';
import { Menu } from '../ui/menu.tsx';
import { CardPicture } from '../ui/picture.tsx';
import { RelativeTime } from '../ui/time.tsx';
import { CARD, CARD_TITLE } from './card.ts';

/** A run that no worker has opened has no picture yet. */
function thumbnailOf({ run }: SessionSummary): string | undefined {
  if (!run || run.sampledStep === null) return undefined;
  return `${api.url.thumbnail({ runId: run.id })}?revision=${run.revision}`;
}

export function SessionCard({ session }: { session: SessionSummary }) {
  const { id, title, run, runCount, owner, updatedAt } = session;
  const actions = useSessionActions(session, { changes: 'sessions' });
  return (
    <div className={CARD}>
      <CardPicture source={thumbnailOf(session)} />
      <div className="flex flex-1 flex-col gap-1.5 p-3">
        <div className="flex items-start gap-1">
          <Link href={`/s/${id}`} prefetch={false} className={`${CARD_TITLE} min-w-0 flex-1`}>
            <span className="line-clamp-2 break-words">{title}</span>
          </Link>
          {actions.items && (
            <Menu
              trigger={
                <IconButton
                  size="small"
                  icon={Ellipsis}
                  label={`Actions for ${title}`}
                  className="relative -my-1 -mr-1.5"
                />
              }
            >
              {actions.items}
            </Menu>
          )}
        </div>
        {run && (
          <p className="mt-auto flex flex-wrap items-center gap-x-2 gap-y-1 text-xs text-muted tabular-nums">
            <StatusBadge status={run.status} />
            step {formatCount(run.step)}
            {runCount > 1 && ` · ${runCount} runs`}
          </p>
        )}
        <p className="truncate text-xs text-muted">
          <RelativeTime time={updatedAt} />
          {owner && ` · ${owner.name}`}
        </p>
      </div>
      {actions.dialog}
    </div>
  );
}
