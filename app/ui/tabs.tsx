import { Tabs as Radix } from 'radix-ui';
import type { ReactNode } from 'react';

interface TabsProps<Value extends string> {
  label: string;
  value: Value;
  tabs: {
    value: Value;
    label: string;
    count?: number;
    content: ReactNode;
    /** Keeps its state while another tab is open. */
    keepMounted?: true;
  }[];
  onChange(value: Value): void;
}

/** Fills its parent, and scrolls the open tab. */
export function Tabs<Value extends string>({ label, value, tabs, onChange }: TabsProps<Value>) {
  return (
    <Radix.Root
      value={value}
      onValueChange={(next) => onChange(next as Value)}
      className="flex min-h-0 flex-1 flex-col"
    >
      <Radix.List aria-label={label} className="flex h-11 shrink-0 gap-1 border-b px-2">
        {tabs.map((tab) => (
          <Radix.Trigger
            key={tab.value}
            value={tab.value}
            className="-mb-px flex items-center gap-1.5 border-b-2 border-transparent px-2 font-medium text-muted -outline-offset-4 hover:text-ink data-[state=active]:border-accent data-[state=active]:text-ink"
          >
            {tab.label}
            {Boolean(tab.count) && (
              <span className="rounded-full bg-accent-soft px-1.5 text-xs text-accent tabular-nums">
                {tab.count}
              </span>
            )}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {tabs.map((tab) => (
        <Radix.Content
          key={tab.value}
          value={tab.value}
          forceMount={tab.keepMounted}
          className="relative min-h-0 flex-1 -outline-offset-2 data-[state=inactive]:hidden lg:overflow-y-auto"
        >
          {tab.content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
