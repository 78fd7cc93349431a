import { Archive, ArchiveRestore, Copy, Pencil, Trash2 } from 'lucide-react';
import { useRouter } from 'next/navigation';
import { useState } from 'react';
import { atLeast } from '../../domain/api/roles.ts';
import type { Session } from '../../domain/api/sessions.ts';
import { api } from '../api.ts';
import { ActionDialog } from '../ui/action-form.tsx';
import { MenuItem } from '../ui/menu.tsx';
import { RenameDialog } from '../ui/rename-dialog.tsx';
import { useAction, useRefresh } from '../ui/use-action.ts';

interface Options {
  /** The query that shows the session. */
  changes: string;
  /** The run whose spec a duplicate takes. */
  runId?: string;
}

/** The menu items with which a member manages a session, and the dialog that one has opened. */
export function useSessionActions(
  { id: sessionId, title, role, archived }: Pick<Session, 'id' | 'title' | 'role' | 'archived'>,
  { changes, runId }: Options,
) {
  const router = useRouter();
  const refresh = useRefresh(changes);
  const refreshList = useRefresh('sessions');
  const [asking, setAsking] = useState<'rename' | 'delete'>();
  const close = () => setAsking(undefined);
  const archive = useAction(() => api.updateSession({ sessionId, archived: !archived }), changes);
  const duplicate = useAction(async () => {
    const copy = await api.duplicateSession({ sessionId, runId });
    router.push(`/s/${copy.id}`);
  });

  async function remove() {
    await api.deleteSession({ sessionId });
    router.replace('/');
    await refreshList();
  }

  const items = atLeast(role, 'editor') && (
    <>
      <MenuItem icon={Pencil} onSelect={() => setAsking('rename')}>
        Rename session…
      </MenuItem>
      <MenuItem icon={Copy} onSelect={() => duplicate.mutate()}>
        Duplicate
      </MenuItem>
      {role === 'owner' && (
        <>
          <MenuItem icon={archived ? ArchiveRestore : Archive} onSelect={() => archive.mutate()}>
            {archived ? 'Unarchive' : 'Archive'}
          </MenuItem>
          <MenuItem icon={Trash2} danger onSelect={() => setAsking('delete')}>
            Delete session…
          </MenuItem>
        </>
      )}
    </>
  );

  const dialogs = {
    rename: (
      <RenameDialog
        kind="session"
        name={title}
        rename={(name) => api.updateSession({ sessionId, title: name }).then(refresh)}
        onClose={close}
      />
    ),
    delete: (
      <ActionDialog
        title={`Delete “${title}”?`}
        description="Its runs, results, comments and links are deleted for everyone. This cannot be undone; archiving can."
        submit="Delete"
        danger
        action={remove}
        onClose={close}
      />
    ),
  };
  return { items, dialog: asking && dialogs[asking] };
}
