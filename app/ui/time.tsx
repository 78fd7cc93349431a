import { useSyncExternalStore } from 'react';

const TICK_MS = 30_000;
const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;
/** Further away than this, a date says more than a distance. */
const RELATIVE_SECONDS = 14 * 86_400;

const relative = new Intl.RelativeTimeFormat('en', { numeric: 'auto' });

function everyTick(onTick: () => void): () => void {
  const timer = setInterval(onTick, TICK_MS);
  return () => clearInterval(timer);
}

function describe(date: Date): string {
  const seconds = (date.getTime() - Date.now()) / 1000;
  if (Math.abs(seconds) > RELATIVE_SECONDS)
    return date.toLocaleDateString([], { dateStyle: 'medium' });
  const [unit, size] = UNITS.find(([, size]) => Math.abs(seconds) >= 0.98 * size) ?? [];
  if (unit && size) return relative.format(Math.round(seconds / size), unit);
  return seconds > 5 ? 'in under a minute' : 'just now';
}

/** Such as "5 minutes ago" or "in 3 days". */
export function RelativeTime({ time }: { time: string }) {
  const date = new Date(time);
  const text = useSyncExternalStore(
    everyTick,
    () => describe(date),
    () => '',
  );
  return (
    <time dateTime={time} title={date.toLocaleString()} className="whitespace-nowrap">
      {text}
    </time>
  );
}
