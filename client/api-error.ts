import { errorSchema } from '../domain/api/endpoint.ts';
import type { Problem } from '../domain/errors.ts';

/** The server's refusal. Its message names the cause. */
export class ApiError extends Error {
  override name = 'ApiError';
  readonly status: number;
  /** For bad input, what is wrong with each value. */
  readonly problems: Problem[];

  constructor(status: number, message: string, problems: Problem[] = []) {
    super(message);
    this.status = status;
    this.problems = problems;
  }

  static async from(response: Response): Promise<ApiError> {
    const { data } = errorSchema.safeParse(await response.json().catch(() => undefined));
    const message = data?.message ?? `the server answered ${response.status}`;
    return new ApiError(response.status, message, data?.problems);
  }
}
