import { formatNumber } from '../../domain/format-number.ts';
import { AXES } from '../../domain/spec/grid.ts';
import { DraftInput } from '../ui/input.tsx';
import { Select } from '../ui/select.tsx';
import { Switch } from '../ui/switch.tsx';
import { useForm } from './context.ts';
import { childSlot, optionLabel, type Slot } from './nodes.ts';
import { useRefusals } from './refusals.tsx';
import { controlId, Row } from './row.tsx';
import { parseJson, parseScalar, scalarText } from './value-text.ts';

/** A longer option or component does not fit beside the label. */
const INLINE_OPTION_LENGTH = 16;
const INLINE_COMPONENT_LENGTH = 11;

export function ToggleField({ slot }: { slot: Slot }) {
  const form = useForm();
  return (
    <Row slot={slot}>
      <Switch
        id={controlId(slot.path)}
        checked={slot.value === true}
        disabled={form.readOnly}
        onChange={(checked) => form.set(slot.path, checked)}
      />
    </Row>
  );
}

export function ChoiceField({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, value, optional } = slot;
  const options = node.enum!.map((it) => ({ value: String(it), label: optionLabel(node, it) }));
  return (
    <Row slot={slot} wide={options.some(({ label }) => label.length > INLINE_OPTION_LENGTH)}>
      <Select
        id={controlId(path)}
        size="small"
        className="w-full"
        value={String(value ?? '')}
        options={optional ? [{ value: '', label: 'Not set' }, ...options] : options}
        disabled={form.readOnly}
        onChange={(chosen) =>
          form.set(path, node.enum!.find((it) => String(it) === chosen) ?? null)
        }
      />
    </Row>
  );
}

/** A vector or a tuple: a few numbers or formulas that are set together. */
export function ComponentsField({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, title } = slot;
  const refused = useRefusals(path, true).length > 0;
  const values = slot.value as unknown[];
  const parts = values.map((_, index) => childSlot(slot, String(index)));
  const stacked = values.some(
    (it) => typeof it === 'string' && it.length > INLINE_COMPONENT_LENGTH,
  );
  return (
    <Row slot={slot} wide>
      <div className={stacked ? 'grid w-full gap-1' : 'flex w-full gap-2'}>
        {parts.map((part, index) => {
          const name = node.widget === 'vector' && !node.labels ? AXES[index] : part.title;
          const evaluated = typeof part.value === 'string' ? form.evaluate(part.value) : undefined;
          return (
            <span
              key={index}
              className="flex min-w-0 flex-1 items-center gap-1.5 text-xs text-muted"
            >
              <span aria-hidden className="max-w-[50%] shrink-0 truncate">
                {name}
              </span>
              <DraftInput
                id={index === 0 ? controlId(path) : undefined}
                aria-label={`${title} ${name}`}
                aria-invalid={refused}
                className="w-full text-ink"
                value={scalarText(part.value)}
                disabled={form.readOnly}
                onCommit={(typed) =>
                  form.set(path, values.with(index, parseScalar(part.node, typed) ?? ''))
                }
              />
              {evaluated !== undefined && (
                <output className="shrink-0 tabular-nums">= {formatNumber(evaluated, 3)}</output>
              )}
            </span>
          );
        })}
      </div>
    </Row>
  );
}

/** For a value whose shape has no control of its own. */
export function JsonField({ slot }: { slot: Slot }) {
  const form = useForm();
  return (
    <Row slot={slot} wide>
      <DraftInput
        id={controlId(slot.path)}
        className="w-full font-mono text-xs"
        value={JSON.stringify(slot.value) ?? ''}
        disabled={form.readOnly}
        onCommit={(typed) => form.set(slot.path, parseJson(typed))}
      />
    </Row>
  );
}
