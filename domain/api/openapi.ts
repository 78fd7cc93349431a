import { z } from 'zod';
import { errorSchema, paramNames, type Endpoint, type Need } from './endpoint.ts';
import { ENDPOINT_GROUPS } from './endpoints.ts';
import { formatBytes, RATE_LIMITS } from './limits.ts';

const WHO: Record<Need, string> = {
  anyone: 'Open to anyone.',
  member: 'Needs an account.',
  admin: 'Needs an owner of the installation.',
  viewer: 'Needs any role in the session.',
  commenter: 'Needs the commenter role in the session, or more.',
  editor: 'Needs the editor role in the session, or more.',
  teammate: 'Needs an account that may edit the session.',
  owner: "Needs the session's owner.",
};

const BINARY = { schema: { type: 'string', format: 'binary' } };

function jsonSchema(schema: z.ZodType, io: 'input' | 'output') {
  const { $schema, ...rest } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  return rest;
}

function json(schema: z.ZodType, io: 'input' | 'output') {
  return { 'application/json': { schema: jsonSchema(schema, io) } };
}

function parameters({ path, query }: Endpoint) {
  const { properties = {}, required = [] } = jsonSchema(query ?? z.object({}), 'input');
  return [
    ...paramNames(path).map((name) => ({
      name,
      in: 'path',
      required: true,
      schema: { type: 'string' },
    })),
    ...Object.entries(properties).map(([name, schema]) => ({
      name,
      in: 'query',
      required: required.includes(name),
      schema,
    })),
  ];
}

function notes({ access, limit, upload }: Endpoint): string {
  const rate = limit && RATE_LIMITS[limit];
  return [
    WHO[access],
    rate && `Counts towards ${rate.count} ${rate.title} in ${rate.seconds} s.`,
    upload && `The body is the file, of at most ${formatBytes(upload.maxBytes)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

function operation(operationId: string, tag: string, endpoint: Endpoint) {
  const { summary, access, body, upload, response, file } = endpoint;
  const content = body ? json(body, 'input') : upload && { 'application/octet-stream': BINARY };
  return {
    operationId,
    tags: [tag],
    summary,
    description: notes(endpoint),
    security: access === 'anyone' ? [] : [{ token: [] }],
    parameters: parameters(endpoint),
    requestBody: content && { required: true, content },
    responses: {
      200: {
        description: 'Done',
        content: response ? json(response, 'output') : { [file!]: BINARY },
      },
      default: { $ref: '#/components/responses/Refusal' },
    },
  };
}

export function openApiDocument(version: string, origin: string) {
  const paths: Record<string, Record<string, unknown>> = {};
  for (const [tag, group] of Object.entries(ENDPOINT_GROUPS)) {
    for (const [name, endpoint] of Object.entries<Endpoint>(group)) {
      (paths[endpoint.path] ??= {})[endpoint.method] = operation(name, tag, endpoint);
    }
  }
  const description = "A personal token, a share link's token, or PHASEDECK_ADMIN_TOKEN";
  return {
    openapi: '3.1.0',
    info: { title: 'Phasedeck', version },
    servers: [{ url: origin }],
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer', description } },
      responses: { Refusal: { description: 'A refusal', content: json(errorSchema, 'output') } },
    },
  };
}
