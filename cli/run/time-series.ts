import { mkdir, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writePvd } from '../../domain/formats/pvd.ts';
import { stepsLeft } from '../../domain/run-plan.ts';
import { exportFile } from '../../gpu-workers/exports/export-file.ts';
import type { Simulation } from '../../gpu-workers/run/simulation.ts';

const FOLDER = 'series';
const USUAL_STATES = 20;

/** Writes a ParaView time series while a run goes on: series.pvd, and its states in series/. */
export class TimeSeries {
  /** Spent on files, and so not on stepping. */
  milliseconds = 0;
  private states: { step: number; time: number; fileName: string }[] = [];
  private interval = 1;

  constructor(private readonly out: string) {}

  /** Keeps the state if one is due. A run of unknown length thins its series as it grows. */
  async offer(simulation: Simulation): Promise<void> {
    const last = this.states.at(-1);
    if (!last) {
      const planned = stepsLeft(simulation.spec, simulation.description.timeStep, simulation);
      const mayEndSooner = planned === Infinity || simulation.spec.stop.tolerance !== undefined;
      this.interval = mayEndSooner ? 1 : Math.ceil(planned / USUAL_STATES);
    }
    if (!last || simulation.step >= last.step + this.interval) await this.add(simulation);
  }

  async add(simulation: Simulation): Promise<void> {
    const { step, time } = simulation;
    if (this.states.at(-1)?.step === step) return;
    const start = performance.now();
    if (this.states.length === 2 * USUAL_STATES) await this.thin();
    const fileName = `${FOLDER}/step-${String(step).padStart(8, '0')}.vti`;
    await mkdir(join(this.out, FOLDER), { recursive: true });
    await writeFile(
      join(this.out, fileName),
      (await exportFile(simulation, { format: 'vti' })).bytes,
    );
    this.states.push({ step, time, fileName });
    await writeFile(join(this.out, 'series.pvd'), writePvd(this.states));
    this.milliseconds += performance.now() - start;
  }

  private async thin(): Promise<void> {
    const dropped = this.states.filter((_, index) => index % 2 === 1);
    this.states = this.states.filter((_, index) => index % 2 === 0);
    this.interval = this.states[1].step - this.states[0].step;
    for (const { fileName } of dropped) await rm(join(this.out, fileName));
  }
}
