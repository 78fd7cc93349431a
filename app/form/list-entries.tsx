import clsx from 'clsx';
import { ChevronRight, Plus, Trash2 } from 'lucide-react';
import { useState, type ComponentType } from 'react';
import { Button, IconButton } from '../ui/button.tsx';
import { Menu, MenuItem } from '../ui/menu.tsx';
import { useForm } from './context.ts';
import { initialValue } from './initial-value.ts';
import {
  childSlot,
  childSlots,
  kindOf,
  variantFor,
  variantsOf,
  variantTitle,
  type FormNode,
  type Slot,
} from './nodes.ts';
import { Refusals, useRefusals } from './refusals.tsx';
import { valueText } from './value-text.ts';

/** Painted strokes and random drops make long lists, whose tail is shown on request. */
const SHOWN_AT_FIRST = 8;
const MAX_SUMMARY_PART = 32;

interface ListProps {
  slot: Slot;
  Entry: ComponentType<{ slot: Slot }>;
}

export function ListEntries({ slot, Entry }: ListProps) {
  const form = useForm();
  const { node, path, title } = slot;
  const entries = (slot.value ?? []) as unknown[];
  const item = node.items as FormNode;
  const [opened, setOpened] = useState<number>();
  const [showAll, setShowAll] = useState(false);
  const shown = showAll ? entries : entries.slice(0, SHOWN_AT_FIRST);

  function add(kind: FormNode) {
    const entry = initialValue(kind, form.spec.grid);
    if (slot.value === undefined) form.set(path, [entry]);
    else form.set(`${path}.${entries.length}`, entry);
    setOpened(entries.length);
    setShowAll(true);
  }

  const addProps = { size: 'small', icon: Plus, 'aria-label': `Add to ${title}` } as const;
  const canAdd = !form.readOnly && entries.length < (node.maxItems ?? Infinity);
  return (
    <div className="flex flex-col items-start gap-1.5 py-1.5">
      {shown.map((_, index) => (
        <EntryCard
          key={index}
          slot={childSlot(slot, String(index))}
          name={`${title} ${index + 1}`}
          Entry={Entry}
          open={opened === index}
          onToggle={() => setOpened(opened === index ? undefined : index)}
        />
      ))}
      {shown.length < entries.length && (
        <Button size="small" variant="ghost" onClick={() => setShowAll(true)}>
          Show all {entries.length}
        </Button>
      )}
      {entries.length === 0 && !canAdd && <p className="text-muted">None</p>}
      {canAdd && kindOf(item) === 'variants' && (
        <Menu align="start" trigger={<Button {...addProps}>Add</Button>}>
          {variantsOf(item).map((variant, index) => (
            <MenuItem key={index} onSelect={() => add(variant)}>
              {variantTitle(item, variant)}
            </MenuItem>
          ))}
        </Menu>
      )}
      {canAdd && kindOf(item) !== 'variants' && (
        <Button {...addProps} onClick={() => add(item)}>
          Add
        </Button>
      )}
    </div>
  );
}

function summaryOf(slot: Slot): string {
  const variant = variantFor(slot.node, slot.value);
  const parts = childSlots(slot)
    .filter(({ value, node }) => value !== undefined && !node.advanced)
    .map((it) => {
      const inner = variantFor(it.node, it.value);
      if (inner) return variantTitle(it.node, inner);
      const text = valueText(it.value, it.node);
      if (text.length > MAX_SUMMARY_PART) return undefined;
      return it.node.enum || it.node.type === 'string' ? text : `${it.title.toLowerCase()} ${text}`;
    });
  const summary = [variant && variantTitle(slot.node, variant), ...parts].filter(Boolean);
  return summary.join(' · ') || valueText(slot.value, slot.node);
}

type EntryCardProps = ListProps & { name: string; open: boolean; onToggle(): void };

function EntryCard({ slot, name, Entry, open, onToggle }: EntryCardProps) {
  const form = useForm();
  const refused = useRefusals(slot.path, true).length > 0;
  const expanded = open || refused;
  return (
    <div role="group" aria-label={name} className="w-full rounded-md border">
      <div className="flex items-center pr-0.5">
        <button
          type="button"
          aria-expanded={expanded}
          onClick={onToggle}
          className="flex h-8 min-w-0 flex-1 items-center gap-1.5 rounded-md px-2 text-left"
        >
          <ChevronRight
            aria-hidden
            className={clsx('size-3.5 shrink-0 text-muted', expanded && 'rotate-90')}
          />
          <span className="shrink-0 font-medium">{slot.title}</span>
          <span className="truncate text-xs text-muted">{summaryOf(slot)}</span>
        </button>
        {!form.readOnly && (
          <IconButton
            size="small"
            icon={Trash2}
            label={`Remove ${name}`}
            onClick={() => form.set(slot.path, null)}
          />
        )}
      </div>
      {expanded && (
        <div className="border-t px-3 pt-0.5 pb-2">
          <Entry slot={slot} />
          {['object', 'variants', 'list'].includes(kindOf(slot.node)) && (
            <Refusals path={slot.path} />
          )}
        </div>
      )}
    </div>
  );
}
