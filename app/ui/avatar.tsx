import clsx from 'clsx';

/** Each is dark enough for white text. */
const PERSON_COLORS = [
  '#b4451f',
  '#2563b8',
  '#2c7a39',
  '#8a3fb3',
  '#b32d66',
  '#0c7570',
  '#8a6400',
  '#5452c9',
];

/** The colour of a person's avatar, cursor and marks, the same in every browser. */
export function personColor(name: string): string {
  const hash = [...name].reduce((sum, letter) => (sum * 31 + letter.codePointAt(0)!) % 9973, 0);
  return PERSON_COLORS[hash % PERSON_COLORS.length];
}

export function Avatar({ name, size }: { name: string; size?: 'small' | 'medium' }) {
  const words = name.match(/[\p{L}\p{N}]+/gu) ?? ['?'];
  const initials = words.slice(0, size === 'small' ? 1 : 2).map((word) => [...word][0]);
  return (
    <span
      aria-hidden
      style={{ backgroundColor: personColor(name) }}
      className={clsx(
        'inline-grid shrink-0 place-items-center rounded-full leading-none font-semibold text-white uppercase select-none',
        size === 'small' ? 'size-5 text-[10px]' : 'size-7 text-[11px]',
      )}
    >
      {initials.join('')}
    </span>
  );
}
