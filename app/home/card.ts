export const CARD_GRID =
  'grid grid-cols-2 gap-3 sm:gap-4 md:grid-cols-3 lg:grid-cols-4 xl:grid-cols-5';

export const CARD =
  'relative flex h-full flex-col overflow-hidden rounded-lg border bg-surface transition hover:border-line-strong hover:shadow-sm has-[a:focus-visible,[data-opens]:focus-visible]:outline-2 outline-accent';

/** Makes a card's title the target for the whole card. */
export const CARD_TITLE = 'text-left font-semibold outline-none after:absolute after:inset-0';
