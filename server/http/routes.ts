import { accountRoutes } from '../accounts/account-routes.ts';
import { teamRoutes } from '../accounts/team-routes.ts';
import { tokenRoutes } from '../accounts/token-routes.ts';
import { alertRoutes } from '../alerts/alert-routes.ts';
import { bundleRoutes } from '../bundles/bundle-routes.ts';
import { commentRoutes } from '../comments/comment-routes.ts';
import { linkRoutes } from '../links/link-routes.ts';
import { adminRoutes } from '../operations/admin-routes.ts';
import { siteRoutes } from '../operations/site-routes.ts';
import { resultRoutes } from '../results/routes.ts';
import { runRoutes } from '../runs/routes.ts';
import { sessionRoutes } from '../sessions/session-routes.ts';
import { sweepRoutes } from '../sweeps/sweep-routes.ts';
import { uploadRoutes } from '../uploads/upload-routes.ts';
import type { Route } from './route.ts';

export const ROUTES: Route[] = [
  sessionRoutes,
  runRoutes,
  resultRoutes,
  alertRoutes,
  sweepRoutes,
  linkRoutes,
  commentRoutes,
  uploadRoutes,
  bundleRoutes,
  accountRoutes,
  teamRoutes,
  tokenRoutes,
  adminRoutes,
  siteRoutes,
].flat();
