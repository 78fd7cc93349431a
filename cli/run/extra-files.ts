import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { writeBundle } from '../../domain/bundle/bundle.ts';
import { utf8 } from '../../domain/formats/bytes.ts';
import { curvesSvg } from '../../domain/formats/curves-svg.ts';
import { runCurvePanels } from '../../domain/formats/run-curves.ts';
import type { Sample } from '../../domain/run-plan.ts';
import type { Simulation } from '../../gpu-workers/run/simulation.ts';
import { VERSION } from '../../server/version.ts';
import type { Job } from './job.ts';

/** The curves and the bundle, if the job asks for them. */
export async function writeExtraFiles(
  { spec, files, out, log, exports: { formats } }: Job,
  simulation: Simulation,
  series: { samples: Sample[]; csv: string },
): Promise<void> {
  const { description, step, time, solverVersion, gpu } = simulation;
  if (formats.includes('curves')) {
    await writeFile(
      join(out, 'curves.svg'),
      curvesSvg(runCurvePanels(description, series.samples)),
    );
  }
  if (formats.includes('bundle')) {
    const { name: adapter, software } = gpu.adapter;
    const versions = { phasedeck: VERSION, solver: solverVersion, adapter, software };
    const manifest = {
      title: spec.model,
      preset: null,
      versions,
      step,
      time,
      spec,
      edits: log?.edits ?? [],
    };
    const bundle = await writeBundle(
      manifest,
      async ({ sha256 }) => files[sha256],
      utf8(series.csv),
    );
    await writeFile(join(out, 'bundle.zip'), bundle);
  }
}
