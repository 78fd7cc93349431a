import { z } from 'zod';
import { MAX_NAME_LENGTH, MAX_TITLE_LENGTH, MAX_VIEW_LENGTH } from './limits.ts';

/** An ISO 8601 time, as answers state it. */
export const timeSchema = z.string().meta({ format: 'date-time' });

/** A time as requests may state it: ISO 8601, or milliseconds since 1970. */
export const expirySchema = z.union([z.iso.datetime({ offset: true }), z.iso.date(), z.int()], {
  error: 'expected a time such as 2030-01-31T12:00:00Z',
});

export const text = (maxLength: number) => z.string().trim().min(1, 'is empty').max(maxLength);

export const nameSchema = text(MAX_NAME_LENGTH);
export const titleSchema = text(MAX_TITLE_LENGTH);
export const idSchema = z.string().min(1).max(64);
export const secretSchema = z.string().min(1).max(200);

/** The query string of a session page, which holds the field, slice, zoom and colours. */
export const viewQuerySchema = z.string().max(MAX_VIEW_LENGTH);
