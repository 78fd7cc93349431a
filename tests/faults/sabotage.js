// Loaded into worker processes. It slows every run, so that there is little to replay afterwards,
// and breaks those whose seed asks for it.
import { existsSync, writeFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const marker = new URL(import.meta.url).searchParams.get('marker');
const isWorker = process.send !== undefined;

if (isWorker) {
  const { Simulation } = await import('../../dist/gpu-workers/run/simulation.js');
  const { advance } = Simulation.prototype;
  Simulation.prototype.advance = async function (steps, control) {
    if (this.spec.seed === 666 && this.step >= 20) process.kill(process.pid, 'SIGKILL');
    if (this.spec.seed === 777 && this.step >= 50 && !existsSync(marker)) {
      writeFileSync(marker, '');
      this.gpu.device.destroy();
    }
    if (control) await delay(30);
    return advance.call(this, steps, control);
  };
}
