import { useMutation } from '@tanstack/react-query';
import { Upload, X } from 'lucide-react';
import type { FileRef } from '../../domain/spec/values.ts';
import { IconButton } from '../ui/button.tsx';
import { FileButton } from '../ui/file-button.tsx';
import { ErrorNote } from '../ui/status.tsx';
import { useForm } from './context.ts';
import type { Slot } from './nodes.ts';
import { controlId, Row } from './row.tsx';

export function FileField({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, title, optional } = slot;
  const file = slot.value as FileRef | undefined;
  const accept = node.accept ?? [];
  const upload = useMutation({
    mutationFn: form.upload,
    onSuccess: (uploaded) => form.set(path, uploaded),
  });
  return (
    <Row slot={slot} wide below={<ErrorNote error={upload.error} className="mt-1.5 text-xs" />}>
      <span className="min-w-0 flex-1 truncate text-muted">
        {file?.name ?? `No file (${accept.join(', ')})`}
      </span>
      {!form.readOnly && (
        <FileButton
          id={controlId(path)}
          size="small"
          icon={Upload}
          accept={accept}
          busy={upload.isPending}
          onFile={upload.mutate}
        >
          {file ? 'Replace' : 'Upload'}
        </FileButton>
      )}
      {!form.readOnly && file && optional && (
        <IconButton
          size="small"
          icon={X}
          label={`Remove ${title}`}
          onClick={() => form.set(path, null)}
        />
      )}
    </Row>
  );
}
