import { MapPin, MessageSquare } from 'lucide-react';
import { useEffect, useRef } from 'react';
import { api } from '../api.ts';
import { stepInView, useScope, viewQuery } from '../session/scope.ts';
import { Button } from '../ui/button.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Loaded } from '../ui/query-state.tsx';
import { EmptyState } from '../ui/status.tsx';
import { chooseTool, PAN_TOOL, useViewStore } from '../viewport/view-store.ts';
import { useComments } from './comment-store.ts';
import { MessageForm } from './message-form.tsx';
import { placeText, ThreadCard } from './thread-card.tsx';
import { useThreads } from './use-threads.ts';

export function CommentsPanel() {
  const { canComment } = useScope();
  const selected = useComments((it) => it.selected);
  return (
    <>
      {canComment && <NewThread />}
      <Loaded query={useThreads()}>
        {(threads) => {
          const open = threads.filter((it) => !it.resolvedAt).reverse();
          const resolved = threads.filter((it) => it.resolvedAt).reverse();
          const hidesSelection = resolved.some(({ id }) => id === selected);
          return (
            <>
              {open.map((thread) => (
                <div key={thread.id} className="border-b px-4">
                  <ThreadCard thread={thread} />
                </div>
              ))}
              {open.length === 0 && (
                <EmptyState
                  icon={MessageSquare}
                  title={resolved.length > 0 ? 'All resolved' : 'No comments yet'}
                >
                  A comment keeps the step and the view it was written at, so a click takes anyone
                  there.
                </EmptyState>
              )}
              {resolved.length > 0 && (
                <Disclosure
                  key={String(hidesSelection)}
                  title={`Resolved (${resolved.length})`}
                  startsClosed={!hidesSelection}
                >
                  {resolved.map((thread) => (
                    <ThreadCard key={thread.id} thread={thread} />
                  ))}
                </Disclosure>
              )}
            </>
          );
        }}
      </Loaded>
    </>
  );
}

function NewThread() {
  const { session, runId } = useScope();
  const { text, anchor, wantsFocus } = useComments();
  const picking = useViewStore(({ tool }) => tool.kind === 'comment');
  const textarea = useRef<HTMLTextAreaElement>(null);
  useEffect(() => {
    if (!wantsFocus) return;
    // After the press on the picture has ended, which would take the focus back.
    const timer = setTimeout(() => {
      textarea.current?.focus();
      useComments.setState({ wantsFocus: false });
    });
    return () => clearTimeout(timer);
  }, [wantsFocus]);

  // The run moves on while someone writes, so the comment holds on to the step where they began.
  function write(next: string) {
    const kept =
      next === '' && !anchor?.point ? undefined : (anchor ?? { runId, step: stepInView(runId) });
    useComments.setState({ text: next, anchor: kept });
  }

  async function post() {
    const view = viewQuery(anchor?.runId ?? runId);
    await api.createThread({ sessionId: session.id, text, view, ...anchor });
    useComments.setState({ text: '', anchor: undefined });
  }

  function pick() {
    chooseTool(picking ? PAN_TOOL : { kind: 'comment' });
    scrollTo({ top: 0 });
  }

  return (
    <div className="border-b p-4">
      <MessageForm
        ref={textarea}
        label="Write a comment"
        submit="Comment"
        text={text}
        onText={write}
        post={post}
      >
        <Button size="small" icon={MapPin} aria-pressed={picking} onClick={pick}>
          {picking ? 'Pick in the picture' : 'Pin to a point'}
        </Button>
        {anchor && !picking && (
          <span className="line-clamp-2 text-xs text-muted tabular-nums">{placeText(anchor)}</span>
        )}
      </MessageForm>
    </div>
  );
}
