import { useMutation } from '@tanstack/react-query';
import type { ReactNode, Ref } from 'react';
import { MAX_COMMENT_LENGTH } from '../../domain/api/limits.ts';
import { NameField } from '../accounts/fields.tsx';
import { useMe } from '../accounts/use-me.ts';
import { api } from '../api.ts';
import { Button } from '../ui/button.tsx';
import { ErrorNote } from '../ui/status.tsx';
import { useRefresh } from '../ui/use-action.ts';

interface MessageFormProps {
  label: string;
  submit: string;
  text: string;
  autoFocus?: boolean;
  ref?: Ref<HTMLTextAreaElement>;
  onText(text: string): void;
  post(): Promise<unknown>;
  /** Shown beside the button. */
  children?: ReactNode;
}

/** Writes a comment or a reply, asking a guest for a name first. */
export function MessageForm({
  label,
  submit,
  text,
  onText,
  post,
  children,
  ...textarea
}: MessageFormProps) {
  const me = useMe();
  const refresh = useRefresh('comments');
  const sending = useMutation({
    mutationFn: async (name: FormDataEntryValue | null) => {
      if (typeof name === 'string') await api.setName({ name }).then(() => me.refetch());
      await post();
      await refresh();
    },
  });
  const isBlank = text.trim() === '';
  return (
    <form
      className="flex flex-col gap-2"
      onSubmit={(event) => {
        event.preventDefault();
        if (!isBlank && !sending.isPending)
          sending.mutate(new FormData(event.currentTarget).get('name'));
      }}
    >
      {me.data?.needsName && <NameField />}
      <textarea
        {...textarea}
        aria-label={label}
        placeholder={label}
        maxLength={MAX_COMMENT_LENGTH}
        className="control field-sizing-content max-h-60 min-h-14 resize-none py-1.5"
        value={text}
        onChange={(event) => onText(event.target.value)}
        onKeyDown={(event) => {
          if (event.key === 'Enter' && (event.ctrlKey || event.metaKey))
            event.currentTarget.form!.requestSubmit();
        }}
      />
      <ErrorNote error={sending.error} className="text-xs" />
      <div className="flex items-center gap-2">
        {children}
        <Button
          type="submit"
          size="small"
          variant="primary"
          className="ml-auto"
          disabled={isBlank}
          busy={sending.isPending}
        >
          {submit}
        </Button>
      </div>
    </form>
  );
}
