import { childSlots, kindOf, type Slot } from './nodes.ts';

interface Section {
  title: string;
  /** The one top-level value that fills the section, if so. */
  whole?: Slot;
  slots: Slot[];
}

const LAST_KEYS = ['stop', 'grid'];
const rank = ({ path }: Slot) => LAST_KEYS.indexOf(path);

/** The form's headings: the parameters' groups, the geometry, the stop rule and the grid. */
export function sectionsOf(root: Slot, showAdvanced: boolean): Section[] {
  const sections = new Map<string, Section>();
  function add(title: string, slot: Slot, fills: boolean) {
    const earlier = sections.get(title)?.slots ?? [];
    const whole = fills && earlier.length === 0 ? slot : undefined;
    sections.set(title, { title, whole, slots: [...earlier, slot] });
  }

  const shown = (parent: Slot) => childSlots(parent).filter((it) => isShown(it, showAdvanced));
  const loose: Slot[] = [];
  // An advanced section is folded, where an advanced value is hidden.
  const topLevel = childSlots(root).filter((it) => isCompound(it) || isShown(it, showAdvanced));
  for (const slot of topLevel.toSorted((a, b) => rank(a) - rank(b))) {
    const { group } = slot.node;
    if (slot.path === 'params')
      shown(slot).forEach((it) => add(it.node.group ?? slot.title, it, false));
    else if (isCompound(slot)) add(group ?? slot.title, slot, (group ?? slot.title) === slot.title);
    else if (group) add(group, slot, false);
    else loose.push(slot);
  }
  loose.forEach((slot) => add('Other', slot, false));
  return [...sections.values()];
}

export function isShown({ node, optional, value }: Slot, showAdvanced: boolean): boolean {
  return showAdvanced || !node.advanced || (optional && value !== undefined);
}

function isCompound({ node }: Slot): boolean {
  return ['object', 'list', 'variants'].includes(kindOf(node));
}
