import { EllipsisVertical, Keyboard, Share2, UserRound } from 'lucide-react';
import Link from 'next/link';
import { useMe } from '../accounts/use-me.ts';
import { People } from '../people/people.tsx';
import { RunControls } from '../runs/run-controls.tsx';
import { RunMenu } from '../runs/run-menu.tsx';
import { RunProgress, RunReadout } from '../runs/run-readout.tsx';
import { LogoMark } from '../site/logo.tsx';
import { ThemeChoice } from '../theme/theme-choice.tsx';
import { Button, IconButton } from '../ui/button.tsx';
import { Menu, MenuItem, MenuSeparator } from '../ui/menu.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { Badge } from '../ui/status.tsx';
import { ExportMenu } from './export-menu.tsx';
import { openDialog } from './page-store.ts';
import { useScope } from './scope.ts';
import { useSessionActions } from './use-session-actions.tsx';

const share = () => openDialog({ name: 'share' });
const listShortcuts = () => openDialog({ name: 'shortcuts' });

export function Header() {
  const { session } = useScope();
  const isMember = Boolean(useMe().data?.member);
  useShortcut({ key: 's', group: 'Session', title: 'Share' }, share, session.canShare);
  useShortcut({ key: '?', group: 'Session', title: 'List the shortcuts' }, listShortcuts);
  return (
    <header className="relative flex shrink-0 flex-wrap items-center gap-x-3 border-b px-3 lg:flex-nowrap">
      <div className="flex h-13 min-w-0 flex-1 items-center gap-2.5 lg:flex-initial">
        {isMember ? (
          <Link
            href="/"
            aria-label="All sessions"
            title="All sessions"
            className="shrink-0 rounded-md"
          >
            <LogoMark />
          </Link>
        ) : (
          <LogoMark />
        )}
        <div className="flex min-w-0 max-sm:flex-col sm:items-center sm:gap-2">
          <h1 title={session.title} className="truncate font-semibold sm:max-w-80 sm:text-base">
            {session.title}
          </h1>
          {session.archived && (
            <span className="max-sm:hidden">
              <Badge>Archived</Badge>
            </span>
          )}
          <RunMenu />
        </div>
      </div>
      <div className="flex min-w-0 items-center gap-3 max-lg:order-last max-lg:w-full max-lg:pb-2.5 lg:shrink-0 lg:grow lg:border-l lg:pl-3">
        <RunControls />
        <RunReadout />
      </div>
      <div className="flex shrink-0 items-center gap-1.5 sm:gap-2">
        <People />
        {session.canShare && (
          <Button icon={Share2} className="max-xl:px-2" onClick={share}>
            <span className="max-xl:sr-only">Share</span>
          </Button>
        )}
        <ExportMenu />
        <MoreMenu isMember={isMember} />
      </div>
      <RunProgress />
    </header>
  );
}

function MoreMenu({ isMember }: { isMember: boolean }) {
  const { session, runId } = useScope();
  const actions = useSessionActions(session, { changes: 'session', runId });
  return (
    <>
      <Menu trigger={<IconButton icon={EllipsisVertical} label="More" className="-mx-1" />}>
        {isMember ? (
          actions.items
        ) : (
          <MenuItem icon={UserRound} onSelect={() => openDialog({ name: 'your-name' })}>
            Set your name…
          </MenuItem>
        )}
        <MenuItem icon={Keyboard} hint="?" onSelect={listShortcuts}>
          Keyboard shortcuts
        </MenuItem>
        <MenuSeparator />
        <ThemeChoice />
      </Menu>
      {actions.dialog}
    </>
  );
}
