import { z } from 'zod';
import { doneSchema, endpoint } from './endpoint.ts';
import { linkRoleSchema } from './roles.ts';
import {
  expirySchema,
  idSchema,
  nameSchema,
  secretSchema,
  timeSchema,
  viewQuerySchema,
} from './values.ts';

/** Where a link opens. What it leaves out follows the live session. */
export const pinSchema = z.strictObject({
  runId: idSchema.optional(),
  step: z.int().min(0).optional(),
  view: viewQuerySchema.optional(),
});
export type Pin = z.infer<typeof pinSchema>;

export const linkSchema = z.object({
  id: z.string(),
  role: linkRoleSchema,
  label: z.string().nullable(),
  pin: pinSchema.nullable(),
  createdBy: z.string(),
  createdAt: timeSchema,
  expiresAt: timeSchema.nullable(),
});
export type Link = z.infer<typeof linkSchema>;

export const linkEndpoints = {
  listLinks: endpoint({
    method: 'get',
    path: '/api/sessions/{sessionId}/links',
    summary: "A session's share links, without their tokens",
    access: 'teammate',
    response: z.object({ links: z.array(linkSchema) }),
  }),
  createLink: endpoint({
    method: 'post',
    path: '/api/sessions/{sessionId}/links',
    summary: 'Make a share link, whose URL and token are shown only this once',
    access: 'teammate',
    limit: 'create',
    body: z.strictObject({
      role: linkRoleSchema,
      expiresAt: expirySchema.nullish(),
      label: nameSchema.optional(),
      pin: pinSchema.optional(),
    }),
    response: linkSchema.extend({ url: z.string(), token: z.string() }),
  }),
  revokeLink: endpoint({
    method: 'delete',
    path: '/api/sessions/{sessionId}/links/{linkId}',
    summary: 'Revoke a share link and end its open sockets',
    access: 'teammate',
    response: doneSchema,
  }),
  redeemLink: endpoint({
    method: 'post',
    path: '/api/links/redeem',
    summary: "Add a share link to this browser's cookie",
    access: 'anyone',
    limit: 'redeem',
    body: z.strictObject({ token: secretSchema }),
    response: z.object({ sessionId: z.string(), role: linkRoleSchema, pin: pinSchema.nullable() }),
  }),
};
