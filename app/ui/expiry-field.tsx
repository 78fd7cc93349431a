import { Field } from './input.tsx';
import { Select } from './select.tsx';

const HOUR_MS = 3_600_000;
const LIFETIMES = [
  { value: '', label: 'Never' },
  { value: '1', label: 'In an hour' },
  { value: '24', label: 'In a day' },
  { value: '168', label: 'In a week' },
  { value: '720', label: 'In 30 days' },
  { value: '8760', label: 'In a year' },
];

/** Its value is named `hours`, for `expiryAfter`. */
export function ExpiryField({ className }: { className?: string }) {
  return (
    <Field label="Expires" className={className}>
      <Select name="hours" options={LIFETIMES} />
    </Field>
  );
}

export function expiryAfter(hours: string): string | undefined {
  return hours ? new Date(Date.now() + Number(hours) * HOUR_MS).toISOString() : undefined;
}
