const MEBIBYTE = 2 ** 20;

export const MAX_JSON_BYTES = MEBIBYTE;
/** All of one session's uploads, or all that one member has uploaded for sessions to come. */
export const MAX_STORED_UPLOAD_BYTES = 2048 * MEBIBYTE;
/** Both a bundle's own size and what it may expand to. */
export const MAX_BUNDLE_BYTES = 512 * MEBIBYTE;

export const MAX_NAME_LENGTH = 80;
export const MAX_TITLE_LENGTH = 200;
export const MAX_COMMENT_LENGTH = 4000;
export const MAX_COMMENTS_PER_SESSION = 5000;
export const MAX_VIEW_LENGTH = 2000;
export const MIN_PASSWORD_LENGTH = 8;
export const MAX_PASSWORD_LENGTH = 128;
export const MAX_SWEEP_VALUES = 32;
export const MAX_ALERTS_PER_RUN = 32;

/** Requests allowed per person (or per address, for someone unknown) in each period. */
export const RATE_LIMITS = {
  signIn: { title: 'sign-in attempts', count: 30, seconds: 60 },
  /** Counted per email address as well, whichever address the attempts come from. */
  password: { title: 'wrong passwords', count: 10, seconds: 300 },
  redeem: { title: 'links opened', count: 240, seconds: 60 },
  edits: { title: 'edits', count: 600, seconds: 20 },
  comments: { title: 'comments', count: 60, seconds: 60 },
  create: { title: 'new sessions, runs, links and uploads', count: 300, seconds: 60 },
  /** Every other request that changes something. */
  changes: { title: 'changes', count: 1200, seconds: 60 },
} as const;

export type RateLimit = keyof typeof RATE_LIMITS;

export function formatBytes(bytes: number): string {
  return bytes >= MEBIBYTE ? `${Math.round(bytes / MEBIBYTE)} MiB` : `${bytes} bytes`;
}
