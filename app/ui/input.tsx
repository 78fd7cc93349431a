import clsx from 'clsx';
import { useState, type ComponentProps, type ReactNode } from 'react';

export function Input({ className, ...props }: ComponentProps<'input'>) {
  return <input {...props} className={clsx('control h-8', className)} />;
}

interface DraftInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: string;
  /** Called on Enter or on leaving, if the text changed. */
  onCommit(text: string): void;
}

/** Keeps what is being typed while `value` changes underneath. Escape drops it. */
export function DraftInput({ value, onCommit, className, ...props }: DraftInputProps) {
  const [draft, setDraft] = useState<string>();
  function commit() {
    if (draft !== undefined && draft !== value) onCommit(draft);
    setDraft(undefined);
  }
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      {...props}
      className={clsx('control h-7 tabular-nums', className)}
      value={draft ?? value}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === 'Escape') setDraft(undefined);
        if (event.key !== 'Enter') return;
        event.preventDefault();
        commit();
      }}
    />
  );
}

interface FieldProps {
  label: string;
  hint?: ReactNode;
  className?: string;
  children: ReactNode;
}

/** A label above one control. */
export function Field({ label, hint, className, children }: FieldProps) {
  return (
    <div className={clsx('min-w-0', className)}>
      <label className="flex flex-col gap-1">
        <span className="font-medium">{label}</span>
        {children}
      </label>
      {hint && <p className="mt-1 text-xs text-muted">{hint}</p>}
    </div>
  );
}
