import clsx from 'clsx';
import { Check, MapPin, Reply, RotateCcw, Trash2 } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Comment, Thread } from '../../domain/api/comments.ts';
import { formatNumber } from '../../domain/format-number.ts';
import { decodeView } from '../../domain/view/url.ts';
import type { View } from '../../domain/view/view.ts';
import { useMe } from '../accounts/use-me.ts';
import { api } from '../api.ts';
import { showView, useScope } from '../session/scope.ts';
import { ActionDialog } from '../ui/action-form.tsx';
import { Avatar } from '../ui/avatar.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { formatCount } from '../ui/format.ts';
import { RelativeTime } from '../ui/time.tsx';
import { useAction, useRefresh } from '../ui/use-action.ts';
import { currentView } from '../viewport/view-store.ts';
import { openThread, useComments } from './comment-store.ts';
import { MessageForm } from './message-form.tsx';

export function placeText({
  step,
  point,
}: {
  step: number | null;
  point?: number[] | null;
}): string {
  const coordinates = point && `(${point.map((it) => formatNumber(it, 3)).join(', ')})`;
  return [step !== null && `Step ${formatCount(step)}`, coordinates].filter(Boolean).join(' at ');
}

function viewOf({ view }: Thread): View {
  try {
    return view ? decodeView(view) : currentView();
  } catch {
    return currentView();
  }
}

function goTo(thread: Thread): void {
  const { id, runId, step } = thread;
  showView({
    ...viewOf(thread),
    run: runId!,
    step: step ?? undefined,
    exact: step !== null || undefined,
  });
  openThread(id);
  scrollTo({ top: 0 });
}

export function ThreadCard({ thread }: { thread: Thread }) {
  const { session, canComment } = useScope();
  const address = { sessionId: session.id, commentId: thread.id };
  const selected = useComments((it) => it.selected === thread.id);
  const [reply, setReply] = useState<string>();
  const resolution = useAction(
    (resolved: boolean) => api.resolveThread({ ...address, resolved }),
    'comments',
  );
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    // A click inside the card has asked for the picture, not for the card.
    if (selected && !card.current!.matches(':focus-within, :hover'))
      card.current!.scrollIntoView({ block: 'nearest' });
  }, [selected]);

  const run = session.runs.find(({ id }) => id === thread.runId);
  const place =
    run && [session.runs.length > 1 && run.name, placeText(thread)].filter(Boolean).join(' · ');
  return (
    <article
      ref={card}
      aria-label={`Comment by ${thread.author.name}`}
      className={clsx(
        '-mx-4 flex flex-col gap-2.5 px-4 py-3',
        selected && 'bg-page shadow-[inset_2px_0_var(--color-accent)]',
      )}
    >
      <Message comment={thread} onClick={run && (() => goTo(thread))} />
      {place && (
        <button
          type="button"
          onClick={() => goTo(thread)}
          className="-mt-1 ml-7 flex min-h-6 items-center gap-1 self-start rounded-sm text-left text-xs font-medium text-accent tabular-nums hover:underline"
        >
          <MapPin aria-hidden className="size-3 shrink-0" />
          {place}
        </button>
      )}
      {thread.replies.map((it) => (
        <Message key={it.id} comment={it} />
      ))}
      {thread.resolvedBy && (
        <p className="ml-7 text-xs text-muted">Resolved by {thread.resolvedBy}</p>
      )}
      {reply !== undefined && (
        <MessageForm
          autoFocus
          label="Write a reply"
          submit="Reply"
          text={reply}
          onText={setReply}
          post={() => api.reply({ ...address, text: reply }).then(() => setReply(undefined))}
        >
          <Button size="small" variant="ghost" onClick={() => setReply(undefined)}>
            Cancel
          </Button>
        </MessageForm>
      )}
      {canComment && reply === undefined && (
        <div className="-my-1 ml-5 flex">
          <Button size="small" variant="ghost" icon={Reply} onClick={() => setReply('')}>
            Reply
          </Button>
          <Button
            size="small"
            variant="ghost"
            icon={thread.resolvedAt ? RotateCcw : Check}
            onClick={() => resolution.mutate(!thread.resolvedAt)}
          >
            {thread.resolvedAt ? 'Reopen' : 'Resolve'}
          </Button>
        </div>
      )}
    </article>
  );
}

function Message({ comment, onClick }: { comment: Comment | Thread; onClick?(): void }) {
  const { session, canComment } = useScope();
  const isOwn = useMe().data?.actor?.id === comment.author.id;
  const refresh = useRefresh('comments');
  const [deleting, setDeleting] = useState(false);
  return (
    <div className="group">
      <div className="flex h-5 items-center gap-2">
        <Avatar name={comment.author.name} size="small" />
        <span className="truncate font-medium">{comment.author.name}</span>
        <span className="flex-1 text-xs whitespace-nowrap text-muted">
          {comment.author.kind === 'guest' && 'guest · '}
          <RelativeTime time={comment.createdAt} />
        </span>
        {canComment && (isOwn || session.role === 'owner') && (
          <IconButton
            size="small"
            icon={Trash2}
            label="Delete this comment"
            className="group-hover:opacity-100 focus-visible:opacity-100 pointer-fine:opacity-0"
            onClick={() => setDeleting(true)}
          />
        )}
      </div>
      <p
        onClick={() => getSelection()?.isCollapsed && onClick?.()}
        className={clsx('mt-0.5 ml-7 break-words whitespace-pre-wrap', onClick && 'cursor-pointer')}
      >
        {comment.text}
      </p>
      {deleting && (
        <ActionDialog
          title="Delete this comment?"
          description={`It is deleted for everyone${'replies' in comment ? ', with any replies' : ''}.`}
          submit="Delete"
          danger
          action={() =>
            api.deleteComment({ sessionId: session.id, commentId: comment.id }).then(refresh)
          }
          onClose={() => setDeleting(false)}
        />
      )}
    </div>
  );
}
