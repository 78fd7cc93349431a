import clsx from 'clsx';
import { CircleAlert, Info, X } from 'lucide-react';
import { create } from 'zustand';
import { messageOf } from '../../domain/errors.ts';
import { sentence } from './format.ts';

interface Toast {
  message: string;
  tone: 'info' | 'danger';
}

const MAX_TOASTS = 3;
const LIFETIME_MS = { info: 5000, danger: 10_000 };

const useToasts = create<Toast[]>(() => []);

function dismiss(gone: Toast): void {
  useToasts.setState((toasts) => toasts.filter((it) => it !== gone), true);
}

export function toast(message: string, tone: Toast['tone'] = 'info'): void {
  const added = { message, tone };
  const others = useToasts.getState().filter((it) => it.message !== message);
  useToasts.setState([...others, added].slice(-MAX_TOASTS), true);
  setTimeout(() => dismiss(added), LIFETIME_MS[tone]);
}

export function toastError(error: unknown): void {
  toast(sentence(messageOf(error)), 'danger');
}

export function Toaster() {
  return (
    <div
      aria-live="polite"
      className="pointer-events-none fixed inset-x-3 bottom-4 z-60 flex flex-col items-center gap-2"
    >
      {useToasts().map((it) => {
        const Icon = it.tone === 'danger' ? CircleAlert : Info;
        return (
          <div
            key={it.message}
            className="floating pointer-events-auto flex max-w-[min(32rem,100%)] items-start gap-2 px-3 py-2"
          >
            <Icon
              aria-hidden
              className={clsx(
                'mt-0.5 size-4 shrink-0',
                it.tone === 'danger' ? 'text-danger' : 'text-accent',
              )}
            />
            <p className="min-w-0 break-words whitespace-pre-line">{it.message}</p>
            <button aria-label="Dismiss" className="p-0.5 text-muted" onClick={() => dismiss(it)}>
              <X aria-hidden className="size-4" />
            </button>
          </div>
        );
      })}
    </div>
  );
}
