import { NameField } from '../accounts/fields.tsx';
import { useMe } from '../accounts/use-me.ts';
import { api } from '../api.ts';
import {
  AddRunDialog,
  DeleteRunDialog,
  ForkDialog,
  RenameRunDialog,
  RunToDialog,
} from '../runs/run-dialogs.tsx';
import { ShareDialog } from '../sharing/share-dialog.tsx';
import { SweepDialog } from '../sweeps/sweep-dialog.tsx';
import { ActionDialog } from '../ui/action-form.tsx';
import { closeDialog, usePage } from './page-store.ts';
import { ShortcutSheet } from './shortcut-sheet.tsx';

const DIALOGS = {
  share: ShareDialog,
  sweep: SweepDialog,
  shortcuts: ShortcutSheet,
  'run-to': RunToDialog,
  'add-run': AddRunDialog,
  'rename-run': RenameRunDialog,
  'delete-run': DeleteRunDialog,
  'your-name': GuestNameDialog,
};

export function Dialogs() {
  const dialog = usePage((page) => page.dialog);
  if (!dialog) return null;
  if (dialog.name === 'fork') return <ForkDialog step={dialog.step} />;
  const Open = DIALOGS[dialog.name];
  return <Open />;
}

function GuestNameDialog() {
  const me = useMe();
  return (
    <ActionDialog
      title="Who are you?"
      description="The others see your name with your cursor, your comments and your edits."
      submit="Save"
      action={({ name }) => api.setName({ name }).then(() => me.refetch())}
      onClose={closeDialog}
    >
      <NameField defaultValue={me.data?.needsName ? '' : me.data?.actor?.name} />
    </ActionDialog>
  );
}
