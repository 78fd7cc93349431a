import { accountEndpoints } from './accounts.ts';
import { adminEndpoints } from './admin.ts';
import { alertEndpoints } from './alerts.ts';
import { bundleEndpoints } from './bundles.ts';
import { commentEndpoints } from './comments.ts';
import { linkEndpoints } from './links.ts';
import { resultEndpoints } from './results.ts';
import { runEndpoints } from './runs.ts';
import { sessionEndpoints } from './sessions.ts';
import { siteEndpoints } from './site.ts';
import { sweepEndpoints } from './sweeps.ts';
import { uploadEndpoints } from './uploads.ts';

/** The whole HTTP API by topic. A key is the client's method and OpenAPI's `operationId`. */
export const ENDPOINT_GROUPS = {
  Sessions: sessionEndpoints,
  Runs: runEndpoints,
  Results: resultEndpoints,
  Alerts: alertEndpoints,
  Sweeps: sweepEndpoints,
  Links: linkEndpoints,
  Comments: commentEndpoints,
  Uploads: uploadEndpoints,
  Bundles: bundleEndpoints,
  Accounts: accountEndpoints,
  Admin: adminEndpoints,
  Site: siteEndpoints,
};

type Intersection<Union> = (Union extends unknown ? (member: Union) => void : never) extends (
  member: infer All,
) => void
  ? All
  : never;

export type Endpoints = Intersection<(typeof ENDPOINT_GROUPS)[keyof typeof ENDPOINT_GROUPS]>;

export const ENDPOINTS: Endpoints = Object.assign({}, ...Object.values(ENDPOINT_GROUPS));
