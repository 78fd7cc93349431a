import clsx from 'clsx';
import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { buttonClass } from './button.tsx';

interface DialogProps {
  title: string;
  description: ReactNode;
  wide?: boolean;
  onClose(): void;
  children?: ReactNode;
}

/** A menu is gone by the time its dialog closes, so its button stands in for it. */
function findOpener(): HTMLElement | null {
  const focused = document.activeElement as HTMLElement | null;
  const menuButton = focused?.closest('[role=menu]')?.getAttribute('aria-labelledby');
  return menuButton ? document.getElementById(menuButton) : focused;
}

/** Open for as long as it is mounted. */
export function Dialog({ title, description, wide, onClose, children }: DialogProps) {
  const [opener] = useState(findOpener);
  return (
    <Radix.Root open onOpenChange={onClose}>
      <Radix.Portal>
        <Radix.Overlay className="fixed inset-0 z-50 grid animate-appear grid-cols-1 items-start justify-items-center overflow-y-auto bg-black/45 p-3 sm:py-[9vh]">
          <Radix.Content
            onCloseAutoFocus={() => opener?.focus()}
            className={clsx(
              'floating relative w-full p-5 outline-none',
              wide ? 'max-w-2xl' : 'max-w-md',
            )}
          >
            <Radix.Title className="pr-8 text-base font-semibold break-words">{title}</Radix.Title>
            <Radix.Description className="mt-1 mb-4 break-words text-muted">
              {description}
            </Radix.Description>
            {children}
            <Radix.Close
              aria-label="Close"
              className={clsx(
                buttonClass({ variant: 'ghost', size: 'small' }),
                'absolute top-4 right-4',
              )}
            >
              <X aria-hidden className="size-4" />
            </Radix.Close>
          </Radix.Content>
        </Radix.Overlay>
      </Radix.Portal>
    </Radix.Root>
  );
}

export function DialogActions({ children }: { children: ReactNode }) {
  return <div className="mt-2 flex flex-wrap justify-end gap-2">{children}</div>;
}
