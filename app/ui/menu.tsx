import clsx from 'clsx';
import { Check, type LucideIcon } from 'lucide-react';
import { DropdownMenu as Radix } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';
import type { Option } from './select.tsx';

const ITEM =
  'flex min-h-8 cursor-pointer items-center gap-2 rounded-md px-2 py-1 outline-none select-none data-disabled:cursor-default data-disabled:opacity-45 data-highlighted:bg-sunken';

interface MenuProps {
  trigger: ReactElement;
  align?: 'start' | 'end';
  children: ReactNode;
}

export function Menu({ trigger, align = 'end', children }: MenuProps) {
  return (
    <Radix.Root modal={false}>
      <Radix.Trigger asChild>{trigger}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          align={align}
          sideOffset={6}
          collisionPadding={8}
          className="floating max-h-(--radix-dropdown-menu-content-available-height) max-w-[min(24rem,100vw-1rem)] min-w-48 overflow-y-auto p-1 outline-none"
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

interface MenuItemProps {
  icon?: LucideIcon;
  /** Shown at the right, such as a shortcut or a file type. */
  hint?: ReactNode;
  danger?: boolean;
  disabled?: boolean;
  onSelect(): void;
  children: ReactNode;
}

export function MenuItem({ icon: Icon, hint, danger, children, ...props }: MenuItemProps) {
  return (
    <Radix.Item {...props} className={clsx(ITEM, danger && 'text-danger')}>
      {Icon && <Icon aria-hidden className={clsx('size-4 shrink-0', !danger && 'text-muted')} />}
      <span className="min-w-0 flex-1 truncate">{children}</span>
      {hint && <span className="pl-4 text-xs text-muted">{hint}</span>}
    </Radix.Item>
  );
}

interface MenuChoiceProps<Value extends string> {
  value: Value;
  options: readonly (Option<Value> & { hint?: ReactNode })[];
  onChange(value: Value): void;
}

export function MenuChoice<Value extends string>(props: MenuChoiceProps<Value>) {
  return (
    <Radix.RadioGroup value={props.value} onValueChange={(it) => props.onChange(it as Value)}>
      {props.options.map(({ value, label, hint }) => (
        <Radix.RadioItem key={value} value={value} className={ITEM}>
          <Check
            aria-hidden
            className={clsx('size-4 shrink-0 text-accent', value !== props.value && 'invisible')}
          />
          <span className="min-w-0 flex-1 truncate">{label}</span>
          {hint && <span className="shrink-0 pl-4 text-xs text-muted">{hint}</span>}
        </Radix.RadioItem>
      ))}
    </Radix.RadioGroup>
  );
}

export function MenuLabel({ children }: { children: ReactNode }) {
  return (
    <Radix.Label className="truncate px-2 pt-1.5 pb-1 text-xs font-medium text-muted">
      {children}
    </Radix.Label>
  );
}

export function MenuSeparator() {
  return <Radix.Separator className="-mx-1 my-1 border-t" />;
}
