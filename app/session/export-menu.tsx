import { Download } from 'lucide-react';
import { ApiError } from '../../client/index.ts';
import { exportsFor } from '../../domain/exports.ts';
import { api } from '../api.ts';
import { saveCurvesSvg } from '../curves/save-curves.ts';
import { useRun, type LiveRun } from '../live/runs.ts';
import { Button } from '../ui/button.tsx';
import { formatCount } from '../ui/format.ts';
import { Menu, MenuItem, MenuLabel, MenuSeparator } from '../ui/menu.tsx';
import { saveFile } from '../ui/save-file.ts';
import { useAction } from '../ui/use-action.ts';
import { saveViewPng } from '../viewport/save-view.ts';
import { useView } from '../viewport/view-store.ts';
import { stepInView, useScope } from './scope.ts';

const MAX_STEM_LENGTH = 60;

interface Export {
  url: string;
  fileName: string;
}

/** Unlike a plain link, this can show that it is busy, and why it has failed. */
async function download({ url, fileName }: Export): Promise<void> {
  const response = await fetch(url);
  if (!response.ok) throw await ApiError.from(response);
  saveFile(await response.blob(), fileName);
}

export function ExportMenu() {
  const run = useRun(useScope().runId);
  const { mutate, isPending } = useAction(download);
  const trigger = (
    <Button icon={Download} className="max-xl:px-2" busy={isPending} disabled={!run}>
      <span className="max-xl:sr-only">Export</span>
    </Button>
  );
  return <Menu trigger={trigger}>{run && <ExportItems run={run} onExport={mutate} />}</Menu>;
}

function ExportItems({ run, onExport }: { run: LiveRun; onExport(file: Export): void }) {
  const { session, runId } = useScope();
  const step = useView('step') === undefined ? undefined : stepInView(runId);
  const chosen = useView('field');
  const { fields } = run.description;
  const shownField = (fields.find(({ name }) => name === chosen) ?? fields[0]).name;
  const words = session.title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? ['session'];
  const named = (name: string) => `${words.join('-').slice(0, MAX_STEM_LENGTH)}-${name}`;
  const item = (title: string, url: string, name: string) => (
    <MenuItem key={name} onSelect={() => onExport({ url, fileName: named(name) })}>
      {title}
    </MenuItem>
  );
  return (
    <>
      <MenuLabel>As you see it</MenuLabel>
      <MenuItem onSelect={() => saveViewPng(named('view.png'))}>View (PNG)</MenuItem>
      <MenuItem onSelect={() => saveCurvesSvg(named('curves.svg'))}>Curves (SVG)</MenuItem>
      <MenuSeparator />
      <MenuLabel>
        {step === undefined ? 'The latest state' : `The state at step ${formatCount(step)}`}
      </MenuLabel>
      {exportsFor(run.description)
        .filter(({ field }) => !field || field === shownField)
        .map(({ title, format, field, fileName }) =>
          item(title, api.url.exportRun({ runId, format, field, step }), fileName),
        )}
      {item('Spec (JSON)', api.url.getSpec({ runId, step }), 'spec.json')}
      <MenuSeparator />
      <MenuLabel>The whole run</MenuLabel>
      {item('Every sample (CSV)', api.url.seriesCsv({ runId }), 'series.csv')}
      {item('Time series for ParaView (PVD)', api.url.exportSeries({ runId }), 'series.pvd.zip')}
      {item('Bundle to replay elsewhere (ZIP)', api.url.exportBundle({ runId }), 'bundle.zip')}
    </>
  );
}
