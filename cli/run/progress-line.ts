const BAR_WIDTH = 20;
const LOG_INTERVAL_MS = 5000;

/** Progress on stderr: one line that redraws on a terminal, or a line now and then in a log. */
export class ProgressLine {
  private loggedAt = performance.now();

  show(text: string, fraction?: number): void {
    const percent = fraction === undefined ? '' : `${Math.floor(100 * fraction)}% `;
    if (process.stderr.isTTY) {
      const filled = '█'.repeat(Math.floor(BAR_WIDTH * Math.min(1, fraction ?? 0)));
      const bar = fraction === undefined ? '' : `${filled.padEnd(BAR_WIDTH, '░')} `;
      const width = (process.stderr.columns || 80) - 1;
      process.stderr.write(`\r${`${bar}${percent}${text}`.slice(0, width)}\x1b[K`);
    } else if (performance.now() - this.loggedAt >= LOG_INTERVAL_MS) {
      this.loggedAt = performance.now();
      console.error(`${percent}${text}`);
    }
  }

  clear(): void {
    if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  }
}
