import clsx from 'clsx';
import { ZoomIn, ZoomOut } from 'lucide-react';
import { useEffect, useMemo, useState } from 'react';
import { curvesSvg } from '../../domain/formats/curves-svg.ts';
import { PRESETS } from '../../domain/models/registry.ts';
import { plotsOf } from '../../domain/view/traces.ts';
import { useRun, useRunState, type LiveRun } from '../live/runs.ts';
import { useColorScheme } from '../theme/use-theme.ts';
import { IconButton } from '../ui/button.tsx';
import { withUnit } from '../viewport/drawing/pen.ts';
import { currentView, useView } from '../viewport/view-store.ts';
import { DiagnosticsPopover } from './diagnostics-popover.tsx';
import { plotModel, stepsOfEdits, svgPanel, timeExtent, timesOfSteps } from './plot-model.ts';
import { Plot } from './plot.tsx';
import { ReferencePopover } from './reference-popover.tsx';
import { useReferences } from './references.ts';
import { curvesExport } from './save-curves.ts';
import { useSeries, type TimeWindow } from './use-series.ts';

/** The diagnostics of a run, and of the run that it is compared with, against time. */
export function Curves({ runId, run, otherId }: { runId: string; run: LiveRun; otherId?: string }) {
  const { description, edits } = run;
  const other = useRun(otherId)?.description;
  const preset = useRunState(runId, (state) => state.preset);
  const [chosen, rescaled] = [useView('plots'), useView('rescale')];
  const references = useReferences();
  const scheme = useColorScheme();
  const [window, setWindow] = useState<TimeWindow>();
  const [own, others] = [useSeries(runId, window), useSeries(otherId, window)];
  const stores = useMemo(() => [own, others], [own, others]);

  const models = useMemo(() => {
    const sources = {
      runs: [description, ...(other ? [other] : [])].map(({ diagnostics }, index) => ({
        diagnostics,
        store: stores[index],
      })),
      published: PRESETS.find(({ name }) => name === preset)?.published ?? [],
      rescaled: rescaled ?? [],
      references,
      scheme,
    };
    return plotsOf(description, chosen, other).map((plot) => plotModel(plot, sources));
  }, [description, other, stores, preset, chosen, rescaled, references, scheme]);

  useEffect(() => {
    if (models.length === 0) return;
    curvesExport.toSvg = () => {
      const editTimes = timesOfSteps(own, stepsOfEdits(edits));
      const timeLabel = withUnit('Time', description.units.time);
      return curvesSvg(models.map((model) => svgPanel(model, timeLabel, editTimes, window)));
    };
    return () => (curvesExport.toSvg = undefined);
  });

  /** Halves the window, towards the time in view. */
  function zoomIn() {
    const [from, to] = window ?? timeExtent(models[0]);
    const [time] = timesOfSteps(own, [currentView().step ?? Infinity]);
    const focus = time >= from && time <= to ? time : (from + to) / 2;
    setWindow([(from + focus) / 2, (to + focus) / 2]);
  }

  const choice = {
    diagnostics: description.diagnostics,
    plots: models.map((it) => it.diagnostics),
  };
  const plotted = models.length > 0;
  return (
    <section
      aria-label="Curves"
      className={clsx(
        'flex shrink-0 border-t',
        plotted && 'h-[clamp(8.5rem,20dvh,13rem)] contain-strict',
      )}
    >
      <div className="flex min-w-0 flex-1 snap-x divide-x overflow-x-auto">
        {models.map((model) => (
          <Plot
            key={model.diagnostics[0].name}
            {...{ model, stores, edits, window }}
            timeUnit={description.units.time}
            onZoom={setWindow}
          />
        ))}
        {!plotted && (
          <p className="self-center px-3 text-xs text-muted">No diagnostic is plotted.</p>
        )}
      </div>
      <div className={clsx('flex gap-0.5 border-l p-1', plotted && 'flex-col')}>
        <DiagnosticsPopover {...choice} />
        <ReferencePopover {...choice} />
        <IconButton
          icon={ZoomIn}
          label="Zoom in on the curves"
          size="small"
          disabled={!plotted}
          onClick={zoomIn}
        />
        <IconButton
          icon={ZoomOut}
          label="Show the whole curves"
          size="small"
          disabled={!window}
          onClick={() => setWindow(undefined)}
        />
      </div>
    </section>
  );
}
