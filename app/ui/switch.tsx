import { Switch as Radix } from 'radix-ui';

interface SwitchProps {
  /** The accessible name. Leave it out inside a `<label>`. */
  label?: string;
  id?: string;
  checked: boolean;
  disabled?: boolean;
  onChange(checked: boolean): void;
}

export function Switch({ label, onChange, ...props }: SwitchProps) {
  return (
    <Radix.Root
      {...props}
      aria-label={label}
      onCheckedChange={onChange}
      className="inline-flex h-[18px] w-8 shrink-0 items-center rounded-full bg-faint p-0.5 transition-colors disabled:opacity-45 data-[state=checked]:bg-accent"
    >
      <Radix.Thumb className="size-3.5 rounded-full bg-surface transition-transform data-[state=checked]:translate-x-3.5" />
    </Radix.Root>
  );
}
