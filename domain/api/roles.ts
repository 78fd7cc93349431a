import { z } from 'zod';

/** What someone may do in one session, weakest first. */
export const ROLES = ['viewer', 'commenter', 'editor', 'owner'] as const;
export const roleSchema = z.enum(ROLES);
export type Role = z.infer<typeof roleSchema>;

export const linkRoleSchema = roleSchema.exclude(['owner']);
export type LinkRole = z.infer<typeof linkRoleSchema>;

/** The role that the team's other members have in a session. */
export const teamAccessSchema = z.enum(['none', ...linkRoleSchema.options]);
export type TeamAccess = z.infer<typeof teamAccessSchema>;

/** An owner of the installation manages its members and owns every session. */
export const teamRoleSchema = z.enum(['owner', 'member']);
export type TeamRole = z.infer<typeof teamRoleSchema>;

export function atLeast(role: Role | undefined, needed: Role): boolean {
  return role !== undefined && ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

/** Whom an edit or a comment is credited to. A guest holds a share link and has no account. */
export const actorSchema = z.object({
  id: z.string(),
  name: z.string(),
  kind: z.enum(['member', 'guest', 'admin']),
});
export type Actor = z.infer<typeof actorSchema>;
