import type { z } from 'zod';
import { InputError, type Problem } from '../../domain/errors.ts';

/** A refusal whose message is for the user. */
export class HttpError extends Error {
  override name = 'HttpError';
  readonly status: number;
  readonly headers: Record<string, string>;

  constructor(status: number, message: string, headers: Record<string, string> = {}) {
    super(message);
    this.status = status;
    this.headers = headers;
  }
}

export function notFound(what: string): HttpError {
  return new HttpError(404, `there is no such ${what}`);
}

/** The answer to a refusal, or `undefined` if the error is the server's own fault. */
export function refusalFor(error: unknown): Response | undefined {
  if (error instanceof InputError) {
    return Response.json({ message: error.message, problems: error.problems }, { status: 400 });
  }
  if (error instanceof HttpError) {
    const { message, status, headers } = error;
    return Response.json({ message }, { status, headers });
  }
  return undefined;
}

/** Validates part of a request, or throws an `InputError` that names each key. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): z.output<Schema> {
  const parsed = schema.safeParse(input, { reportInput: true });
  if (parsed.success) return parsed.data;
  throw new InputError(parsed.error.issues.slice(0, 20).flatMap(explain));
}

function explain(issue: z.core.$ZodIssue): Problem[] {
  if (issue.code === 'unrecognized_keys') {
    const pathOf = (key: string) => [...issue.path, key.slice(0, 60)].join('.');
    return issue.keys.slice(0, 20).map((key) => ({ path: pathOf(key), message: 'unknown key' }));
  }
  const message =
    issue.input === undefined
      ? 'is required'
      : issue.message.replace(/^(Invalid input|Invalid option|Too small|Too big): /, '');
  return [{ path: issue.path.join('.'), message }];
}
