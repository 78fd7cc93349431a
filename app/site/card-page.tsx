import type { ReactNode } from 'react';
import { Logo } from './logo.tsx';

interface CardPageProps {
  title: string;
  description: ReactNode;
  children?: ReactNode;
}

/** A page with one thing to say or to ask. */
export function CardPage({ title, description, children }: CardPageProps) {
  return (
    <main className="mx-auto flex min-h-dvh max-w-[26rem] flex-col justify-center gap-5 px-4 pt-8 pb-[16vh]">
      <div className="self-start">
        <Logo />
      </div>
      <div className="rounded-xl border bg-surface p-6 shadow-xs">
        <h1 className="text-lg font-semibold tracking-tight">{title}</h1>
        <p className="mt-1 break-words text-muted">{description}</p>
        {children && <div className="mt-5">{children}</div>}
      </div>
    </main>
  );
}

export function CenteredPage({ children }: { children: ReactNode }) {
  return <main className="grid min-h-dvh place-items-center p-4">{children}</main>;
}
