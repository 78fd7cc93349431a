import { useMutation } from '@tanstack/react-query';
import clsx from 'clsx';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Dialog, DialogActions } from './dialog.tsx';
import { ErrorNote } from './status.tsx';

type Values = Record<string, string>;

interface ActionFormProps {
  /** Gets the named controls' values. A rejection is shown in the form, which keeps its input. */
  action(values: Values): Promise<unknown>;
  submit: string;
  /** `row` puts the button beside the controls, and `dialog` beside a Cancel button. */
  layout?: 'stack' | 'row' | 'dialog';
  danger?: boolean;
  onCancel?(): void;
  children?: ReactNode;
}

export function ActionForm({ action, submit, layout = 'stack', ...props }: ActionFormProps) {
  const { mutate, isPending, error } = useMutation({ mutationFn: action });
  const button = (
    <Button type="submit" variant={props.danger ? 'danger' : 'primary'} busy={isPending}>
      {submit}
    </Button>
  );
  const note = <ErrorNote error={error} className="w-full" />;
  return (
    <form
      method="post"
      className={clsx('flex gap-3', layout === 'row' ? 'flex-wrap items-end' : 'flex-col')}
      onSubmit={(event) => {
        event.preventDefault();
        const form = event.currentTarget;
        mutate(Object.fromEntries(new FormData(form)) as Values, {
          onSuccess: () => layout === 'row' && form.reset(),
        });
      }}
    >
      {props.children}
      {layout !== 'row' && note}
      {layout === 'dialog' ? (
        <DialogActions>
          <Button onClick={props.onCancel}>Cancel</Button>
          {button}
        </DialogActions>
      ) : (
        button
      )}
      {layout === 'row' && note}
    </form>
  );
}

interface ActionDialogProps extends Omit<ActionFormProps, 'layout' | 'onCancel'> {
  title: string;
  description: ReactNode;
  onClose(): void;
}

/** Asks before doing something, and closes once it is done. */
export function ActionDialog({ title, description, action, onClose, ...form }: ActionDialogProps) {
  return (
    <Dialog title={title} description={description} onClose={onClose}>
      <ActionForm
        {...form}
        layout="dialog"
        action={(it) => action(it).then(onClose)}
        onCancel={onClose}
      />
    </Dialog>
  );
}
