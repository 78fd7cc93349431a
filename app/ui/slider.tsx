import clsx from 'clsx';
import { Slider as Radix } from 'radix-ui';

interface SliderProps {
  label: string;
  value: number;
  min: number;
  max: number;
  step?: number;
  /** What a screen reader says in place of `value`. */
  valueText?: string;
  disabled?: boolean;
  className?: string;
  onChange(value: number): void;
  /** Called when the drag ends. */
  onCommit?(value: number): void;
}

export function Slider(props: SliderProps) {
  const { label, value, valueText, className, onChange, onCommit, ...rest } = props;
  return (
    <Radix.Root
      {...rest}
      value={[value]}
      onValueChange={([next]) => onChange(next)}
      onValueCommit={([next]) => onCommit?.(next)}
      className={clsx(
        'group relative flex h-5 cursor-pointer touch-none items-center select-none data-disabled:cursor-default',
        className,
      )}
    >
      <Radix.Track className="relative h-[3px] grow rounded-full bg-line">
        <Radix.Range className="absolute h-full rounded-full bg-accent group-data-disabled:bg-line-strong" />
      </Radix.Track>
      <Radix.Thumb
        aria-label={label}
        aria-valuetext={valueText}
        className="block size-3.5 rounded-full border-2 border-accent bg-surface data-disabled:border-line-strong pointer-coarse:size-5"
      />
    </Radix.Root>
  );
}
