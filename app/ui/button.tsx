import clsx from 'clsx';
import { LoaderCircle, type LucideIcon } from 'lucide-react';
import type { ComponentProps } from 'react';
import { Tooltip } from './tooltip.tsx';

const VARIANTS = {
  primary: 'bg-accent text-on-accent hover:brightness-110',
  secondary: 'border border-line-strong bg-surface hover:bg-sunken',
  ghost: 'text-muted hover:bg-sunken hover:text-ink',
  danger: 'bg-danger text-surface hover:brightness-110',
};

const BASE =
  'inline-flex shrink-0 items-center justify-center gap-1.5 rounded-md font-medium whitespace-nowrap transition-colors disabled:pointer-events-none disabled:opacity-45 aria-pressed:bg-accent-soft aria-pressed:text-accent';

interface Look {
  variant?: keyof typeof VARIANTS;
  size?: 'small' | 'medium';
}

/** For links that look like buttons. */
export function buttonClass({ variant = 'secondary', size = 'medium' }: Look = {}): string {
  return clsx(BASE, VARIANTS[variant], size === 'small' ? 'h-7 px-2 text-xs' : 'h-8 px-3');
}

type ButtonProps = ComponentProps<'button'> &
  Look & {
    icon?: LucideIcon;
    busy?: boolean;
    /** Lets a long label break into lines. */
    wraps?: boolean;
  };

export function Button({
  variant,
  size,
  icon,
  busy,
  wraps,
  className,
  children,
  ...props
}: ButtonProps) {
  const Icon = busy ? LoaderCircle : icon;
  return (
    <button
      type="button"
      {...props}
      disabled={props.disabled || busy}
      className={clsx(
        buttonClass({ variant, size }),
        wraps && 'h-auto! max-w-full py-1 text-left whitespace-normal!',
        className,
      )}
    >
      {Icon && <Icon aria-hidden className={clsx('size-3.5', busy && 'animate-spin')} />}
      {children}
    </button>
  );
}

interface IconButtonProps extends Omit<ComponentProps<'button'>, 'children'>, Look {
  icon: LucideIcon;
  /** The accessible name, also shown as the tooltip. */
  label: string;
  shortcut?: string;
  /** Makes it a toggle. */
  pressed?: boolean;
}

export function IconButton(props: IconButtonProps) {
  const { icon: Icon, label, shortcut, pressed, variant, size, className, ...rest } = props;
  return (
    <Tooltip content={label} shortcut={shortcut}>
      <button
        type="button"
        aria-label={label}
        aria-pressed={pressed}
        {...rest}
        className={clsx(
          BASE,
          VARIANTS[variant ?? 'ghost'],
          size === 'small' ? 'size-7' : 'size-8',
          className,
        )}
      >
        <Icon aria-hidden className={size === 'small' ? 'size-3.5' : 'size-4'} />
      </button>
    </Tooltip>
  );
}
