import { ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';

interface DisclosureProps {
  title: string;
  /** Shown after the title. */
  mark?: ReactNode;
  startsClosed?: boolean;
  children: ReactNode;
}

/** A section of a side panel that folds away. Its content is mounted only while it is open. */
export function Disclosure({ title, mark, startsClosed, children }: DisclosureProps) {
  const [open, setOpen] = useState(!startsClosed);
  return (
    <section className="border-b">
      <h3>
        <button
          type="button"
          aria-expanded={open}
          onClick={() => setOpen(!open)}
          className="group flex h-10 w-full items-center gap-1.5 px-4 text-left font-semibold -outline-offset-2"
        >
          {title}
          {mark}
          <ChevronRight
            aria-hidden
            className="ml-auto size-3.5 text-muted transition-transform group-aria-expanded:rotate-90"
          />
        </button>
      </h3>
      {open && <div className="-mt-1 px-4 pb-3">{children}</div>}
    </section>
  );
}
