import clsx from 'clsx';
import { groups } from 'd3-array';
import { ChevronDown } from 'lucide-react';
import type { ComponentProps } from 'react';

export interface Option<Value extends string = string> {
  value: Value;
  label: string;
  /** The heading that a select lists it under. */
  group?: string;
}

interface SelectProps<Value extends string> extends Omit<
  ComponentProps<'select'>,
  'value' | 'onChange' | 'size'
> {
  /** The accessible name. Leave it out inside a `Field`. */
  label?: string;
  /** Leave it out where a form reads the choice by `name`. */
  value?: Value;
  options: readonly Option<Value>[];
  onChange?(value: Value): void;
  size?: 'small' | 'medium';
}

/** A native select, which phones and screen readers handle best. */
export function Select<Value extends string>(props: SelectProps<Value>) {
  const { label, options, onChange, size, className, ...rest } = props;
  return (
    <span className={clsx('relative inline-flex min-w-0', className)}>
      <select
        aria-label={label}
        {...rest}
        onChange={(event) => onChange?.(event.target.value as Value)}
        className={clsx(
          'control w-full appearance-none truncate pr-7',
          size === 'small' ? 'h-7' : 'h-8',
        )}
      >
        {groups(options, ({ group }) => group).map(([group, members]) => {
          const items = members.map((option) => (
            <option key={option.value} value={option.value}>
              {option.label}
            </option>
          ));
          return group ? (
            <optgroup key={group} label={group}>
              {items}
            </optgroup>
          ) : (
            items
          );
        })}
      </select>
      <ChevronDown
        aria-hidden
        className="pointer-events-none absolute top-1/2 right-2 size-3.5 -translate-y-1/2 text-muted"
      />
    </span>
  );
}
