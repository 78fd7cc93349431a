import clsx from 'clsx';
import { useState } from 'react';
import { formatNumber } from '../../domain/format-number.ts';
import { DraftInput } from '../ui/input.tsx';
import { Slider } from '../ui/slider.tsx';
import { useForm } from './context.ts';
import { typesOf, type Slot } from './nodes.ts';
import { useRefusals } from './refusals.tsx';
import { controlId, Row } from './row.tsx';
import { parseScalar, scalarText } from './value-text.ts';

const SLIDER_STEPS = 200;
/** A longer formula gets a line of its own. */
const INLINE_LENGTH = 16;

/** A number, a formula or a word. */
export function ScalarField({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, value, optional } = slot;
  const refused = useRefusals(path, true).length > 0;
  const [dragged, setDragged] = useState<number>();
  const text = scalarText(dragged ?? value);
  const isFormula = typeof value === 'string' && node.widget !== undefined && dragged === undefined;
  const evaluated = isFormula ? form.evaluate(value) : undefined;
  const number = dragged ?? evaluated ?? value;
  const slider = node.slider && typeof number === 'number' && (
    <ValueSlider slot={slot} value={number} onDrag={setDragged} />
  );
  const result = evaluated !== undefined && (
    <span className="ml-auto text-xs text-muted tabular-nums">= {formatNumber(evaluated)}</span>
  );
  const wide = scalarText(value).length > INLINE_LENGTH;
  return (
    <Row slot={slot} wide={wide} aside={result} below={slider}>
      <DraftInput
        id={controlId(path)}
        value={text}
        title={text.length > INLINE_LENGTH ? text : undefined}
        placeholder={optional ? 'not set' : undefined}
        disabled={form.readOnly}
        aria-invalid={refused}
        className={clsx('w-full', isFormula && 'font-mono text-xs')}
        onCommit={(typed) => form.set(path, parseScalar(node, typed))}
      />
    </Row>
  );
}

interface ValueSliderProps {
  slot: Slot;
  value: number;
  onDrag(value: number | undefined): void;
}

function ValueSlider({ slot: { node, path, title }, value, onDrag }: ValueSliderProps) {
  const form = useForm();
  const { min, max, log } = node.slider!;
  const whole = typesOf(node).includes('integer');
  const [toScale, fromScale] = log ? [Math.log, Math.exp] : [Number, Number];
  const steps = whole && !log ? Math.min(SLIDER_STEPS, max - min) : SLIDER_STEPS;
  const stepSize = (toScale(max) - toScale(min)) / steps;
  const position = (toScale(Math.min(max, Math.max(min, value))) - toScale(min)) / stepSize;
  function valueAt(step: number): number {
    const exact = fromScale(toScale(min) + step * stepSize);
    return whole ? Math.round(exact) : Number(exact.toPrecision(3));
  }
  return (
    // A key press commits before it reports its change, so the dragged value is dropped here too.
    <div onKeyUp={() => onDrag(undefined)} onBlur={() => onDrag(undefined)}>
      <Slider
        label={`${title} slider`}
        value={Math.round(position)}
        valueText={formatNumber(value)}
        min={0}
        max={steps}
        disabled={form.readOnly}
        onChange={(step) => onDrag(valueAt(step))}
        onCommit={(step) => {
          onDrag(undefined);
          form.set(path, valueAt(step));
        }}
      />
    </div>
  );
}
