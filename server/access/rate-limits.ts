import { RateLimiterMemory, RateLimiterRes } from 'rate-limiter-flexible';
import { RATE_LIMITS, type RateLimit } from '../../domain/api/limits.ts';
import { HttpError } from '../http/errors.ts';

/** Counts are kept in memory, so each web node has its own. */
export class RateLimits {
  private readonly limiters = new Map<RateLimit, RateLimiterMemory>();

  /** Counts one request, and throws a 429 if it is one too many. */
  async consume(name: RateLimit, key: string): Promise<void> {
    try {
      await this.limiter(name).consume(key);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      const { title, count, seconds } = RATE_LIMITS[name];
      const wait = Math.max(1, Math.ceil(refusal.msBeforeNext / 1000));
      const message = `too many ${title}: the limit is ${count} in ${seconds} s; try again in ${wait} s`;
      throw new HttpError(429, message, { 'Retry-After': String(wait) });
    }
  }

  async reset(name: RateLimit, key: string): Promise<void> {
    await this.limiter(name).delete(key);
  }

  private limiter(name: RateLimit): RateLimiterMemory {
    const { count, seconds } = RATE_LIMITS[name];
    const limiter =
      this.limiters.get(name) ?? new RateLimiterMemory({ points: count, duration: seconds });
    this.limiters.set(name, limiter);
    return limiter;
  }
}
