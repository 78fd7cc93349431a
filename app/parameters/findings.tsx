import { formatNumber } from '../../domain/format-number.ts';
import type { Notice, Readout } from '../../domain/models/definition.ts';
import { useForm } from '../form/context.ts';
import { suggestionText } from '../form/refusals.tsx';
import { unitText } from '../form/value-text.ts';
import { Button } from '../ui/button.tsx';
import { sentence } from '../ui/format.ts';
import { Callout } from '../ui/status.tsx';

export function Readouts({ rows }: { rows: Readout[] }) {
  const { units } = useForm().description;
  return (
    <dl>
      {rows.map(({ title, value, unit, description }, index) => (
        <div key={index} title={description} className="flex justify-between gap-3 py-0.5">
          <dt className="text-muted">{title}</dt>
          <dd className="whitespace-nowrap tabular-nums">
            {value == null || Number.isNaN(value)
              ? '–'
              : `${formatNumber(value)} ${unitText(unit, units)}`}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Notices({ notices }: { notices: Notice[] }) {
  const form = useForm();
  return notices.map((notice, index) => {
    const { path, suggestion, level, message } = notice;
    const remedy = suggestion !== undefined && path && !form.readOnly && (
      <Button size="small" wraps onClick={() => form.set(path, suggestion)}>
        {suggestionText(form.root, notice)}
      </Button>
    );
    return (
      <Callout key={index} tone={level} action={remedy} className="text-xs">
        {sentence(message)}
      </Callout>
    );
  });
}
