import { FileChartLine, X } from 'lucide-react';
import { useState } from 'react';
import { messageOf } from '../../domain/errors.ts';
import { MAX_TABLE_BYTES, requireWithinLimit } from '../../domain/formats/limits.ts';
import { readTable, type Table } from '../../domain/formats/table.ts';
import type { DiagnosticInfo } from '../../domain/models/definition.ts';
import { referenceTrace } from '../../domain/view/traces.ts';
import { MAX_PLOTS } from '../../domain/view/view.ts';
import { Button, buttonClass, IconButton } from '../ui/button.tsx';
import { Field } from '../ui/input.tsx';
import { Popover } from '../ui/popover.tsx';
import { Select } from '../ui/select.tsx';
import { Callout } from '../ui/status.tsx';
import { moveDiagnostic } from './diagnostics-popover.tsx';
import { addReference, removeReference, useReferences } from './references.ts';

interface ReferenceProps {
  diagnostics: DiagnosticInfo[];
  plots: DiagnosticInfo[][];
}

type Opened = { name: string; table: Table } | { problem: string };

async function open(file: File): Promise<Opened> {
  try {
    requireWithinLimit(file.name, file.size, MAX_TABLE_BYTES);
    return {
      name: file.name,
      table: readTable(new Uint8Array(await file.arrayBuffer()), file.name),
    };
  } catch (error) {
    return { problem: messageOf(error) };
  }
}

export function ReferencePopover(props: ReferenceProps) {
  const references = useReferences();
  const [opened, setOpened] = useState<Opened>();
  return (
    <Popover
      label="Reference data"
      align="end"
      className="flex w-80 flex-col gap-2.5"
      trigger={<IconButton icon={FileChartLine} label="Overlay reference data" size="small" />}
    >
      <p className="text-muted">
        Draw a column of a CSV or text table over a curve. The file stays in this browser.
      </p>
      {references.map((reference, index) => (
        <div key={index} className="flex items-center justify-between gap-2">
          <span className="truncate">{reference.label}</span>
          <IconButton
            icon={X}
            label={`Remove ${reference.label}`}
            size="small"
            onClick={() => removeReference(reference)}
          />
        </div>
      ))}
      <label
        className={`${buttonClass()} cursor-pointer outline-accent has-focus-visible:outline-2`}
      >
        Choose a file
        <input
          type="file"
          className="sr-only"
          onChange={({ target }) => {
            const file = target.files?.[0];
            setOpened(undefined);
            if (file) void open(file).then(setOpened);
            target.value = '';
          }}
        />
      </label>
      {opened && 'problem' in opened && <Callout tone="danger">{opened.problem}</Callout>}
      {opened && 'table' in opened && <ColumnChoice {...props} {...opened} />}
    </Popover>
  );
}

function ColumnChoice({
  name,
  table,
  diagnostics,
  plots,
}: ReferenceProps & { name: string; table: Table }) {
  const { columns, warnings, hasHeader } = table;
  const diagnosticNamed = (column: number) =>
    diagnostics.find((it) => it.name === columns[column].name);
  const timeColumn = Math.max(
    0,
    columns.findIndex((it) => /^(t|time)\b/i.test(it.name)),
  );
  const [time, setTime] = useState(timeColumn);
  const [value, setValue] = useState(() => (timeColumn + 1) % columns.length);
  const [chosen, setChosen] = useState<string>();
  const diagnostic = chosen ?? (diagnosticNamed(value) ?? plots[0]?.[0] ?? diagnostics[0]).name;
  const options = columns.map((column, index) => ({ value: String(index), label: column.name }));

  function overlay() {
    const label = hasHeader ? `${name}: ${columns[value].name}` : name;
    addReference({
      label,
      diagnostic,
      trace: referenceTrace(columns[time].values, columns[value].values),
    });
    if (plots.flat().some((it) => it.name === diagnostic)) return;
    moveDiagnostic(plots, diagnostic, Math.min(plots.length, MAX_PLOTS - 1));
  }

  return (
    <>
      {warnings.length > 0 && <Callout tone="warning">{warnings.join('\n')}</Callout>}
      <div className="grid grid-cols-2 gap-2">
        <Field label="Time column">
          <Select value={String(time)} options={options} onChange={(it) => setTime(Number(it))} />
        </Field>
        <Field label="Value column">
          <Select value={String(value)} options={options} onChange={(it) => setValue(Number(it))} />
        </Field>
      </div>
      <Field label="Draw over">
        <Select
          value={diagnostic}
          options={diagnostics.map((it) => ({ value: it.name, label: it.title }))}
          onChange={setChosen}
        />
      </Field>
      <Button variant="primary" onClick={overlay}>
        Add {columns[0].values.length.toLocaleString('en')} rows
      </Button>
    </>
  );
}
