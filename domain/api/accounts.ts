import { z } from 'zod';
import { doneSchema, endpoint } from './endpoint.ts';
import { MAX_PASSWORD_LENGTH, MIN_PASSWORD_LENGTH } from './limits.ts';
import { actorSchema, teamRoleSchema } from './roles.ts';
import { expirySchema, nameSchema, secretSchema, timeSchema } from './values.ts';

const emailSchema = z.email('expected an email address').max(254).toLowerCase();
const passwordSchema = z
  .string()
  .min(MIN_PASSWORD_LENGTH, `needs at least ${MIN_PASSWORD_LENGTH} characters`)
  .max(MAX_PASSWORD_LENGTH);

/** `null` means no limit. */
const memberLimits = {
  maxRunningRuns: z.int().min(0).max(10_000).nullable(),
  maxCells: z
    .int()
    .min(1)
    .max(2 ** 31 - 1)
    .nullable(),
};

export const memberSchema = z.object({
  id: z.string(),
  name: z.string(),
  /** `null` for a first owner who has not yet added one. */
  email: z.string().nullable(),
  role: teamRoleSchema,
  ...memberLimits,
  createdAt: timeSchema,
});
export type Member = z.infer<typeof memberSchema>;

export const meSchema = z.object({
  /** `null` for a stranger. */
  actor: actorSchema.nullable(),
  member: memberSchema.nullable(),
  /** True for a guest who has not yet given a name, which commenting needs. */
  needsName: z.boolean(),
  /** Whether the installation has an owner, and if not, how to become it. */
  claim: z.enum(['claimed', 'open', 'needs-link']),
});
export type Me = z.infer<typeof meSchema>;

export const apiTokenSchema = z.object({
  id: z.string(),
  name: z.string(),
  createdAt: timeSchema,
  expiresAt: timeSchema.nullable(),
});
export type ApiToken = z.infer<typeof apiTokenSchema>;

export const newTokenSchema = z.strictObject({
  name: nameSchema,
  expiresAt: expirySchema.nullish(),
});
export const issuedTokenSchema = apiTokenSchema.extend({ token: z.string() });

export const inviteSchema = z.object({
  id: z.string(),
  role: teamRoleSchema,
  label: z.string().nullable(),
  createdAt: timeSchema,
  expiresAt: timeSchema,
});
export type Invite = z.infer<typeof inviteSchema>;

const credentials = { email: emailSchema, password: passwordSchema };

export const accountEndpoints = {
  getMe: endpoint({
    method: 'get',
    path: '/api/me',
    summary: 'Who is asking, and whether the installation has an owner',
    access: 'anyone',
    response: meSchema,
  }),
  setName: endpoint({
    method: 'patch',
    path: '/api/me',
    summary: 'Set the name of a member, or of a guest who has opened a share link',
    access: 'anyone',
    body: z.strictObject({ name: nameSchema }),
    response: doneSchema,
  }),
  setCredentials: endpoint({
    method: 'put',
    path: '/api/me/credentials',
    summary: 'Set your email and password, which signs out your other browsers',
    access: 'member',
    limit: 'signIn',
    body: z.strictObject({
      ...credentials,
      /** Needed once there is one. */
      currentPassword: z.string().max(MAX_PASSWORD_LENGTH).optional(),
    }),
    response: doneSchema,
  }),
  claim: endpoint({
    method: 'post',
    path: '/api/claim',
    summary: 'Become the first owner; off loopback this needs the token printed at start',
    access: 'anyone',
    limit: 'signIn',
    body: z.strictObject({ name: nameSchema, token: secretSchema.optional() }),
    response: doneSchema,
  }),
  signIn: endpoint({
    method: 'post',
    path: '/api/sign-in',
    summary: 'Sign in with email and password',
    access: 'anyone',
    limit: 'signIn',
    body: z.strictObject({ email: emailSchema, password: z.string().max(MAX_PASSWORD_LENGTH) }),
    response: doneSchema,
  }),
  signOut: endpoint({
    method: 'post',
    path: '/api/sign-out',
    summary: 'Sign this browser out',
    access: 'anyone',
    response: doneSchema,
  }),
  acceptInvite: endpoint({
    method: 'post',
    path: '/api/invites/accept',
    summary: 'Accept an invitation and sign in',
    access: 'anyone',
    limit: 'signIn',
    body: z.strictObject({ token: secretSchema, name: nameSchema, ...credentials }),
    response: doneSchema,
  }),
  recover: endpoint({
    method: 'post',
    path: '/api/recover',
    summary: 'Set a new email and password with the token from `phasedeck recover`',
    access: 'anyone',
    limit: 'signIn',
    body: z.strictObject({ token: secretSchema, ...credentials }),
    response: doneSchema,
  }),

  listTokens: endpoint({
    method: 'get',
    path: '/api/tokens',
    summary: 'Your personal API tokens',
    access: 'member',
    response: z.object({ tokens: z.array(apiTokenSchema) }),
  }),
  createToken: endpoint({
    method: 'post',
    path: '/api/tokens',
    summary: 'Make a personal API token, which is shown only this once',
    access: 'member',
    limit: 'create',
    body: newTokenSchema,
    response: issuedTokenSchema,
  }),
  revokeToken: endpoint({
    method: 'delete',
    path: '/api/tokens/{tokenId}',
    summary: 'Revoke a personal API token',
    access: 'member',
    response: doneSchema,
  }),

  listMembers: endpoint({
    method: 'get',
    path: '/api/members',
    summary: 'The team',
    access: 'member',
    response: z.object({ members: z.array(memberSchema) }),
  }),
  updateMember: endpoint({
    method: 'patch',
    path: '/api/members/{memberId}',
    summary: "Change a member's role or limits",
    access: 'admin',
    body: z.strictObject({ role: teamRoleSchema, ...memberLimits }).partial(),
    response: memberSchema,
  }),
  removeMember: endpoint({
    method: 'delete',
    path: '/api/members/{memberId}',
    summary: 'Remove a member with their tokens and links; their sessions and comments stay',
    access: 'admin',
    response: doneSchema,
  }),
  listInvites: endpoint({
    method: 'get',
    path: '/api/invites',
    summary: 'Invitations that can still be used',
    access: 'admin',
    response: z.object({ invites: z.array(inviteSchema) }),
  }),
  createInvite: endpoint({
    method: 'post',
    path: '/api/invites',
    summary: 'Make a one-time invitation link, good for a week unless stated',
    access: 'admin',
    limit: 'create',
    body: z.strictObject({
      role: teamRoleSchema.default('member'),
      label: nameSchema.optional(),
      expiresAt: expirySchema.optional(),
    }),
    response: inviteSchema.extend({ url: z.string(), token: z.string() }),
  }),
  revokeInvite: endpoint({
    method: 'delete',
    path: '/api/invites/{inviteId}',
    summary: 'Withdraw an invitation',
    access: 'admin',
    response: doneSchema,
  }),
};
