/*
 * Who may use each route and socket message. It is written out here, apart from the server's own
 * declarations, so that loosening one of those fails a test.
 */

const ADMINS = ['adminToken', 'installationOwner'];
const OWNERS = [...ADMINS, 'sessionOwner', 'sessionOwnerToken'];
const TEAMMATES = [...OWNERS, 'teammate'];
const EDITORS = [...TEAMMATES, 'editorLink', 'editorLinkToken'];
const COMMENTERS = [...EDITORS, 'commenterLink'];
const VIEWERS = [...COMMENTERS, 'viewerLink', 'viewerLinkToken'];
const MEMBERS = TEAMMATES;

/** These prove who they are, but have no standing in the session under test. */
export const OUTSIDERS = ['otherSessionLink'];
/** These prove nothing. */
export const STRANGERS = ['stranger', 'revokedLink', 'expiredLink', 'removedMember'];
/** A bad token is refused even where no token is needed. */
export const BAD_TOKENS = ['revokedLinkToken', 'removedMemberToken', 'workerToken'];

export const EVERYONE = [...VIEWERS, ...OUTSIDERS, ...STRANGERS, ...BAD_TOKENS];
const ANYONE = [...VIEWERS, ...OUTSIDERS, ...STRANGERS];

export const ROUTE_TABLE = {
  'GET /healthz': ANYONE,
  'GET /readyz': ANYONE,
  'GET /api/openapi.json': ANYONE,
  'GET /api/spec.schema.json': ANYONE,
  'GET /api/presets': ANYONE,

  'GET /api/me': ANYONE,
  'PATCH /api/me': ANYONE,
  'POST /api/claim': ANYONE,
  'POST /api/sign-in': ANYONE,
  'POST /api/invites/accept': ANYONE,
  'POST /api/recover': ANYONE,
  'POST /api/links/redeem': ANYONE,
  'PUT /api/me/credentials': MEMBERS,
  'GET /api/tokens': MEMBERS,
  'POST /api/tokens': MEMBERS,
  'DELETE /api/tokens/{tokenId}': MEMBERS,
  'GET /api/members': MEMBERS,

  'PATCH /api/members/{memberId}': ADMINS,
  'DELETE /api/members/{memberId}': ADMINS,
  'GET /api/invites': ADMINS,
  'POST /api/invites': ADMINS,
  'DELETE /api/invites/{inviteId}': ADMINS,
  'GET /api/admin/overview': ADMINS,
  'GET /api/admin/worker-tokens': ADMINS,
  'POST /api/admin/worker-tokens': ADMINS,
  'DELETE /api/admin/worker-tokens/{tokenId}': ADMINS,
  'GET /api/admin/backup.tar.gz': ADMINS,
  'GET /metrics': ADMINS,

  'GET /api/sessions': MEMBERS,
  'POST /api/sessions': MEMBERS,
  'POST /api/uploads': MEMBERS,
  'POST /api/bundles': MEMBERS,

  'GET /api/sessions/{sessionId}': VIEWERS,
  'PATCH /api/sessions/{sessionId}': TEAMMATES,
  'POST /api/sessions/{sessionId}/duplicate': TEAMMATES,
  'GET /api/sessions/{sessionId}/links': TEAMMATES,
  'POST /api/sessions/{sessionId}/links': TEAMMATES,
  'DELETE /api/sessions/{sessionId}/links/{linkId}': TEAMMATES,
  'GET /api/sessions/{sessionId}/comments': VIEWERS,
  'POST /api/sessions/{sessionId}/comments': COMMENTERS,
  'POST /api/sessions/{sessionId}/comments/{commentId}/replies': COMMENTERS,
  'PATCH /api/sessions/{sessionId}/comments/{commentId}': COMMENTERS,
  'DELETE /api/sessions/{sessionId}/comments/{commentId}': COMMENTERS,
  'POST /api/sessions/{sessionId}/uploads': EDITORS,
  'GET /api/sessions/{sessionId}/uploads/{sha256}': VIEWERS,
  'GET /api/sessions/{sessionId}/alerts': VIEWERS,
  'GET /api/sessions/{sessionId}/sweeps': VIEWERS,
  'GET /api/sessions/{sessionId}/sweeps/{sweepId}/results.csv': VIEWERS,
  'DELETE /api/sessions/{sessionId}/sweeps/{sweepId}': EDITORS,
  'POST /api/sessions/{sessionId}/runs': EDITORS,
  'PUT /api/sessions/{sessionId}/sole-control': OWNERS,
  'DELETE /api/sessions/{sessionId}/sole-control': OWNERS,

  'GET /api/runs/{runId}': VIEWERS,
  'PATCH /api/runs/{runId}': EDITORS,
  'DELETE /api/runs/{runId}': OWNERS,
  'POST /api/runs/{runId}/control': EDITORS,
  'GET /api/runs/{runId}/edits': VIEWERS,
  'POST /api/runs/{runId}/edits': EDITORS,
  'GET /api/runs/{runId}/events': VIEWERS,
  'POST /api/runs/{runId}/forks': EDITORS,
  'POST /api/runs/{runId}/sweeps': EDITORS,
  'POST /api/runs/{runId}/alerts': EDITORS,
  'DELETE /api/runs/{runId}/alerts/{alertId}': EDITORS,
  'GET /api/runs/{runId}/series': VIEWERS,
  'GET /api/runs/{runId}/series.csv': VIEWERS,
  'GET /api/runs/{runId}/curves.svg': VIEWERS,
  'GET /api/runs/{runId}/fields/{name}.npy': VIEWERS,
  'GET /api/runs/{runId}/frames': VIEWERS,
  'GET /api/runs/{runId}/frames/{step}': VIEWERS,
  'GET /api/runs/{runId}/frame': VIEWERS,
  'GET /api/runs/{runId}/thumbnail.png': VIEWERS,
  'GET /api/runs/{runId}/report': VIEWERS,
  'GET /api/runs/{runId}/spec.json': VIEWERS,
  'GET /api/runs/{runId}/exports/{format}': VIEWERS,
  'GET /api/runs/{runId}/series.pvd.zip': VIEWERS,
  'GET /api/runs/{runId}/bundle.zip': VIEWERS,

  // Last, because they undo what the other rows need.
  'DELETE /api/sessions/{sessionId}': OWNERS,
  'POST /api/sign-out': ANYONE,
};

export const MAY_CONNECT = VIEWERS;

export const MESSAGE_TABLE = {
  watch: VIEWERS,
  unwatch: VIEWERS,
  subscribe: VIEWERS,
  unsubscribe: VIEWERS,
  'frame-ack': VIEWERS,
  presence: VIEWERS,
  edit: EDITORS,
};
