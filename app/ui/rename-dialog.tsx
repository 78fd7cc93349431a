import { MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import { ActionDialog } from './action-form.tsx';
import { Field, Input } from './input.tsx';

interface RenameDialogProps {
  kind: 'session' | 'run';
  name: string;
  rename(name: string): Promise<unknown>;
  onClose(): void;
}

export function RenameDialog({ kind, name, rename, onClose }: RenameDialogProps) {
  return (
    <ActionDialog
      title={`Rename this ${kind}`}
      description="Everyone sees the new name, and links keep working."
      submit="Rename"
      action={(values) => rename(values.name)}
      onClose={onClose}
    >
      <Field label="Name">
        <Input
          name="name"
          required
          maxLength={MAX_TITLE_LENGTH}
          defaultValue={name}
          autoComplete="off"
        />
      </Field>
    </ActionDialog>
  );
}
