/** Something wrong with, or worth knowing about, one value of a spec. */
export interface Problem {
  /** Dotted path of the value, or '' for the whole input. */
  path: string;
  message: string;
  /** A value for `path` that would settle the problem. */
  suggestion?: unknown;
}

function describeProblem({ path, message }: Problem): string {
  return path ? `${path}: ${message}` : message;
}

/** Bad input. Its message is for the user: exit status 2 in the CLI, 400 over HTTP. */
export class InputError extends Error {
  override name = 'InputError';
  readonly problems: Problem[];

  constructor(cause: string | Problem[]) {
    const problems = typeof cause === 'string' ? [{ path: '', message: cause }] : cause;
    super(problems.map(describeProblem).join('\n'));
    this.problems = problems;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
