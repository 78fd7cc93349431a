import { Plus, X } from 'lucide-react';
import type { ComponentType, ReactNode } from 'react';
import { Button, IconButton } from '../ui/button.tsx';
import { Select } from '../ui/select.tsx';
import { useForm } from './context.ts';
import { FileField } from './file-field.tsx';
import { initialValue } from './initial-value.ts';
import { ListEntries } from './list-entries.tsx';
import { childSlots, kindOf, variantFor, variantsOf, variantTitle, type Slot } from './nodes.ts';
import { controlId, Row } from './row.tsx';
import { ScalarField } from './scalar-field.tsx';
import { isShown } from './sections.ts';
import { ChoiceField, ComponentsField, JsonField, ToggleField } from './simple-fields.tsx';

const FIELDS: Record<ReturnType<typeof kindOf>, ComponentType<{ slot: Slot }>> = {
  hidden: () => null,
  scalar: ScalarField,
  choice: ChoiceField,
  toggle: ToggleField,
  components: ComponentsField,
  file: FileField,
  json: JsonField,
  object: NestedField,
  variants: NestedField,
  list: NestedField,
};

/** An optional value that has to be added before its parts can be set. */
function isAbsent({ node, value }: Slot): boolean {
  const kind = kindOf(node);
  const hasRequiredParts = kind === 'object' && Boolean(node.required?.length);
  return value === undefined && (kind === 'components' || kind === 'variants' || hasRequiredParts);
}

/** The control for any value of a spec. */
export function ValueField({ slot }: { slot: Slot }) {
  const Field = isAbsent(slot) ? NestedField : FIELDS[kindOf(slot.node)];
  return <Field slot={slot} />;
}

function NestedField({ slot }: { slot: Slot }) {
  return (
    <div role="group" aria-label={slot.title}>
      <Row slot={slot} shallow>
        <PresenceButton slot={slot} />
      </Row>
      <div className="border-l pl-3">
        <Parts slot={slot} />
      </div>
    </div>
  );
}

/** Adds or removes an optional value. */
export function PresenceButton({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, title, optional, value } = slot;
  if (form.readOnly) return isAbsent(slot) && <span className="text-muted">None</span>;
  if (isAbsent(slot)) {
    const add = () => form.set(path, initialValue(node, form.spec.grid));
    return (
      <Button size="small" icon={Plus} aria-label={`Add ${title}`} onClick={add}>
        Add
      </Button>
    );
  }
  if (!optional || value === undefined || kindOf(node) === 'list') return null;
  const remove = () => form.set(path, null);
  return <IconButton size="small" icon={X} label={`Remove ${title}`} onClick={remove} />;
}

/** What is inside an object, a tagged union or a list. */
export function Parts({ slot }: { slot: Slot }): ReactNode {
  const { showAdvanced } = useForm();
  const kind = kindOf(slot.node);
  if (isAbsent(slot)) return null;
  if (kind === 'list') return <ListEntries slot={slot} Entry={Parts} />;
  if (kind !== 'object' && kind !== 'variants') return <ValueField slot={slot} />;
  return (
    <>
      {kind === 'variants' && <VariantSelect slot={slot} />}
      {childSlots(slot)
        .filter((it) => isShown(it, showAdvanced))
        .map((it) => (
          <ValueField key={it.path} slot={it} />
        ))}
    </>
  );
}

function VariantSelect({ slot }: { slot: Slot }) {
  const form = useForm();
  const { node, path, title, value } = slot;
  const variants = variantsOf(node);
  const current = variantFor(node, value);

  function switchTo(index: string) {
    const variant = variants[Number(index)];
    const sameSchema = (key: string) =>
      JSON.stringify(variant.properties![key]) === JSON.stringify(current?.properties![key]);
    const kept = Object.entries(value as object).filter(([key]) => sameSchema(key));
    const start = initialValue(variant, form.spec.grid) as object;
    form.set(path, { ...start, ...Object.fromEntries(kept) });
  }

  return (
    <Select
      id={controlId(path)}
      label={`Kind of ${title}`}
      size="small"
      className="my-1.5 w-full"
      disabled={form.readOnly}
      value={String(current ? variants.indexOf(current) : 0)}
      options={variants.map((it, index) => ({
        value: String(index),
        label: variantTitle(node, it),
      }))}
      onChange={switchTo}
    />
  );
}
