import { InputError } from '../../domain/errors.ts';
import { frameKey, type FrameRequest } from '../../domain/frames/frame.ts';
import type { Simulation } from '../run/simulation.ts';

export const FRAME_INTERVAL_MS = 100;
/** The most of a running run's time that its viewers may take. Beyond it, frames get rarer. */
const TIME_SHARE = 0.15;
/** Views that do not fit in one turn go first in the next. */
const TURN_MS = 100;
const MAX_UNANSWERED = 64;

export type Inspect = <Result>(
  read: (simulation: Simulation) => Promise<Result>,
) => Promise<Result>;

interface FramePumpOptions {
  inspect: Inspect;
  /** Resolves when the server has the frame. */
  send(key: string, bytes: Uint8Array): Promise<unknown>;
  isRunning(): boolean;
  onFailure(error: unknown): void;
}

/** Cuts one frame per distinct view and tick, and only of a state that the view has not shown. */
export class FramePump {
  /** In order of how long each has waited. */
  private views = new Map<string, { request: FrameRequest; shown?: string }>();
  private timer?: NodeJS.Timeout;
  private isPumping = false;
  private isStale = false;
  private nextTickAt = 0;
  private unanswered = 0;

  constructor(private readonly options: FramePumpOptions) {}

  setViews(requests: FrameRequest[], resend: string[]): void {
    const wanted = new Map(requests.map((request) => [frameKey(request), { request }]));
    const fresh = [...wanted].filter(([key]) => !this.views.has(key) || resend.includes(key));
    const kept = [...this.views].filter(([key]) => wanted.has(key) && !resend.includes(key));
    this.views = new Map([...fresh, ...kept]);
    if (fresh.length > 0) this.poke();
  }

  /** The state may have changed. */
  poke(): void {
    this.isStale = true;
    if (this.timer || this.isPumping || this.views.size === 0) return;
    this.timer = setTimeout(() => void this.pump(), this.nextTickAt - performance.now());
  }

  close(): void {
    this.views.clear();
    clearTimeout(this.timer);
  }

  private async pump(): Promise<void> {
    const tickAt = Math.max(this.nextTickAt, performance.now() - FRAME_INTERVAL_MS / 2);
    this.timer = undefined;
    this.isPumping = true;
    try {
      const cost = await this.options.inspect((simulation) => this.cutFrames(simulation));
      const interval = this.options.isRunning() ? cost / TIME_SHARE : 0;
      this.nextTickAt = tickAt + Math.max(FRAME_INTERVAL_MS, interval);
    } catch (error) {
      this.close();
      this.options.onFailure(error);
    }
    this.isPumping = false;
    if (this.isStale) this.poke();
  }

  /** Answers the milliseconds that it took. */
  private async cutFrames(simulation: Simulation): Promise<number> {
    const start = performance.now();
    const state = `${simulation.step}:${simulation.seq}`;
    this.isStale = false;
    for (const [key, view] of [...this.views].filter(([, it]) => it.shown !== state)) {
      if (performance.now() - start > TURN_MS || this.unanswered >= MAX_UNANSWERED) {
        this.isStale = true;
        break;
      }
      view.shown = state;
      if (this.views.get(key) === view && this.views.delete(key)) this.views.set(key, view);
      try {
        this.send(key, await simulation.frame(view.request));
      } catch (error) {
        // An edit may have removed the view's field, which is no fault of the run.
        if (!(error instanceof InputError)) throw error;
      }
    }
    return performance.now() - start;
  }

  private send(key: string, bytes: Uint8Array): void {
    this.unanswered++;
    this.options.send(key, bytes).then(
      () => this.unanswered--,
      () => this.close(),
    );
  }
}
