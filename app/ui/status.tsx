import clsx from 'clsx';
import { CircleAlert, Info, LoaderCircle, TriangleAlert, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import { sentence } from './format.ts';

const TONES = {
  neutral: 'bg-sunken text-muted',
  info: 'bg-accent-soft text-accent',
  success: 'bg-success-soft text-success',
  warning: 'bg-warning-soft text-warning',
  danger: 'bg-danger-soft text-danger',
};

export type Tone = keyof typeof TONES;

export function Badge({ tone = 'neutral', children }: { tone?: Tone; children: ReactNode }) {
  return (
    <span
      className={clsx(
        'inline-flex h-5 shrink-0 items-center gap-1 rounded-full px-2 text-xs font-medium whitespace-nowrap',
        TONES[tone],
      )}
    >
      {children}
    </span>
  );
}

const CALLOUT_ICONS = { info: Info, warning: TriangleAlert, danger: CircleAlert };

interface CalloutProps {
  tone: keyof typeof CALLOUT_ICONS;
  icon?: LucideIcon;
  action?: ReactNode;
  className?: string;
  children: ReactNode;
}

export function Callout({ tone, icon, action, className, children }: CalloutProps) {
  const Icon = icon ?? CALLOUT_ICONS[tone];
  return (
    <div
      role={tone === 'danger' ? 'alert' : 'status'}
      className={clsx(
        'flex flex-wrap items-center gap-x-3 gap-y-1.5 rounded-md px-2.5 py-1.5',
        TONES[tone],
        className,
      )}
    >
      <div className="flex min-w-0 grow basis-56 gap-2">
        <Icon aria-hidden className="mt-[3px] size-3.5 shrink-0" />
        <div className="min-w-0 break-words whitespace-pre-line">{children}</div>
      </div>
      {action && <div className="flex min-w-0 flex-wrap gap-2 text-ink">{action}</div>}
    </div>
  );
}

/** The message of a failed request, if there is one. */
export function ErrorNote({ error, className }: { error: Error | null; className?: string }) {
  return (
    error && (
      <Callout tone="danger" className={className}>
        {sentence(error.message)}
      </Callout>
    )
  );
}

interface EmptyStateProps {
  icon: LucideIcon;
  title: string;
  action?: ReactNode;
  children?: ReactNode;
}

export function EmptyState({ icon: Icon, title, action, children }: EmptyStateProps) {
  return (
    <div className="mx-auto flex max-w-sm flex-col items-center px-6 py-10 text-center">
      <span className="mb-3 grid size-10 place-items-center rounded-full bg-sunken text-muted">
        <Icon aria-hidden className="size-5" />
      </span>
      <p className="font-semibold">{title}</p>
      {children && <p className="mt-1 max-w-full break-words text-muted">{children}</p>}
      {action && <div className="mt-4 flex gap-2">{action}</div>}
    </div>
  );
}

export function Loading({ children = 'Loading…' }: { children?: ReactNode }) {
  return (
    <p role="status" className="flex items-center justify-center gap-2 p-6 text-muted">
      <LoaderCircle aria-hidden className="size-4 animate-spin" />
      {children}
    </p>
  );
}
