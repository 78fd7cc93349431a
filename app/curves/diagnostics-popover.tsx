import { ChartLine } from 'lucide-react';
import type { DiagnosticInfo } from '../../domain/models/definition.ts';
import { MAX_PLOTS } from '../../domain/view/view.ts';
import { IconButton } from '../ui/button.tsx';
import { Popover } from '../ui/popover.tsx';
import { Select } from '../ui/select.tsx';
import { changeView } from '../viewport/view-store.ts';

const HIDDEN = '-1';

/** Puts a diagnostic on the plot of that index, which may be a new one, or on none. */
export function moveDiagnostic(plots: DiagnosticInfo[][], name: string, target: number): void {
  const moved = [...plots, []].map((plot, index) => [
    ...plot.map((it) => it.name).filter((it) => it !== name),
    ...(index === target ? [name] : []),
  ]);
  changeView({ plots: moved.filter((plot) => plot.length > 0) });
}

export function DiagnosticsPopover({
  diagnostics,
  plots,
}: {
  diagnostics: DiagnosticInfo[];
  plots: DiagnosticInfo[][];
}) {
  const options = [
    { value: HIDDEN, label: 'Hidden' },
    ...plots.map((_, index) => ({ value: String(index), label: `Plot ${index + 1}` })),
    ...(plots.length < MAX_PLOTS ? [{ value: String(plots.length), label: 'New plot' }] : []),
  ];
  return (
    <Popover
      label="Diagnostics"
      align="end"
      className="flex w-80 flex-col gap-1.5"
      trigger={<IconButton icon={ChartLine} label="Choose diagnostics" size="small" />}
    >
      {diagnostics.map(({ name, title }) => (
        <label key={name} className="flex items-center justify-between gap-3">
          <span className="truncate">{title}</span>
          <Select
            size="small"
            className="w-28 shrink-0"
            value={String(plots.findIndex((plot) => plot.some((it) => it.name === name)))}
            options={options}
            onChange={(target) => moveDiagnostic(plots, name, Number(target))}
          />
        </label>
      ))}
    </Popover>
  );
}
