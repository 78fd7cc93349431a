import { CommentsPanel } from '../comments/comments-panel.tsx';
import { startComment } from '../comments/comment-store.ts';
import { useThreads } from '../comments/use-threads.ts';
import { HistoryPanel } from '../history/history-panel.tsx';
import { useRun } from '../live/runs.ts';
import { ParametersPanel } from '../parameters/parameters-panel.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { Loading } from '../ui/status.tsx';
import { Tabs } from '../ui/tabs.tsx';
import { openTab, usePage } from './page-store.ts';
import { useScope } from './scope.ts';

const group = 'Session';

export function SidePanel() {
  const { runId, canComment } = useScope();
  const run = useRun(runId);
  const tab = usePage((page) => page.tab);
  const openThreads = useThreads().data?.filter((thread) => !thread.resolvedAt).length;
  useShortcut({ key: '1', group, title: 'Show the parameters' }, () => openTab('parameters'));
  useShortcut({ key: '2', group, title: 'Show the comments' }, () => openTab('comments'));
  useShortcut({ key: '3', group, title: 'Show the history' }, () => openTab('history'));
  useShortcut({ key: 'c', group, title: 'Write a comment' }, () => startComment(), canComment);
  return (
    <section
      aria-label="Details"
      className="flex shrink-0 flex-col max-lg:min-h-[60svh] max-lg:border-t lg:w-90 lg:border-l"
    >
      <h2 className="sr-only">Details</h2>
      <Tabs
        label="Details"
        value={tab}
        onChange={openTab}
        tabs={[
          {
            value: 'parameters',
            label: 'Parameters',
            content: run ? <ParametersPanel key={runId} run={run} /> : <Loading />,
            keepMounted: true,
          },
          { value: 'comments', label: 'Comments', count: openThreads, content: <CommentsPanel /> },
          {
            value: 'history',
            label: 'History',
            content: run ? <HistoryPanel key={runId} run={run} /> : <Loading />,
          },
        ]}
      />
    </section>
  );
}
