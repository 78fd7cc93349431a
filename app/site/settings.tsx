import type { ReactNode } from 'react';

export function SettingsPage({ title, children }: { title: string; children: ReactNode }) {
  return (
    <div className="mx-auto flex max-w-4xl flex-col gap-5">
      <h1 className="text-xl font-semibold tracking-tight">{title}</h1>
      {children}
    </div>
  );
}

interface SettingsCardProps {
  title: string;
  description: ReactNode;
  children: ReactNode;
}

export function SettingsCard({ title, description, children }: SettingsCardProps) {
  return (
    <section aria-label={title} className="rounded-xl border bg-surface p-5">
      <h2 className="text-base font-semibold">{title}</h2>
      <p className="mt-0.5 mb-4 text-muted">{description}</p>
      {children}
    </section>
  );
}
