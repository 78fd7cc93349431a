/** Resolves at the first SIGINT or SIGTERM. A later interrupt ends the process without waiting. */
export function shutdownRequested(): Promise<void> {
  return new Promise((resolve) => {
    let firstAt: number | undefined;
    for (const signal of ['SIGINT', 'SIGTERM']) {
      process.on(signal, () => {
        firstAt ??= Date.now();
        // npm passes a terminal's interrupt on, so one key press can arrive twice.
        if (signal === 'SIGINT' && Date.now() - firstAt > 1000) process.exit(130);
        resolve();
      });
    }
  });
}
