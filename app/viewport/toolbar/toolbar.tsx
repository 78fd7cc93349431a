import { useEffect } from 'react';
import type { Description } from '../../../domain/models/definition.ts';
import { CompareMenu } from '../../compare/compare-menu.tsx';
import { Select } from '../../ui/select.tsx';
import { useShortcut, useShortcuts } from '../../ui/shortcuts.ts';
import { useDisplay } from '../use-display.ts';
import { changeView, resetCamera } from '../view-store.ts';
import { ColoursPopover } from './colours-popover.tsx';
import { OverlaysPopover } from './overlays-popover.tsx';
import { SliceControls } from './slice-controls.tsx';
import { ToolHint } from './tool-hint.tsx';
import { Tools } from './tools.tsx';

const showField = (field: string) => changeView({ field, colours: undefined, range: undefined });

/** These belong to the element in focus, so they are listed but not bound here. */
const FOCUS_KEYS = [
  { key: '+ −', title: 'Zoom' },
  { key: 'Arrows', title: 'Move the crosshair or a handle, or turn in 3D' },
  { key: 'Shift Arrows', title: 'Pan' },
  { key: 'Enter', title: 'Use the tool at the crosshair' },
  { key: 'Delete', title: "Remove a handle's object" },
].map((it) => ({ ...it, group: 'Picture, when focused' }));

function listFocusKeys(): () => void {
  useShortcuts.setState((all) => [...all, ...FOCUS_KEYS], true);
  return () => useShortcuts.setState((all) => all.filter((it) => !FOCUS_KEYS.includes(it)), true);
}

export function Toolbar({ description }: { description: Description }) {
  const display = useDisplay(description);
  const { fields } = description;
  const nextField =
    fields[(fields.findIndex(({ name }) => name === display.field.name) + 1) % fields.length];
  useShortcut({ key: 'v', group: 'Picture', title: 'Next field' }, () => showField(nextField.name));
  useShortcut({ key: '0', group: 'Picture', title: 'Fit the domain' }, resetCamera);
  useEffect(listFocusKeys, []);
  return (
    <div className="relative flex flex-wrap items-center gap-x-2 gap-y-1.5 border-b px-3 py-1.5">
      <Select
        label="Field"
        size="small"
        className="max-w-44 max-sm:flex-1 max-sm:basis-24"
        value={display.field.name}
        options={fields.map(({ name, title }) => ({ value: name, label: title }))}
        onChange={showField}
      />
      {!display.field.categories && <ColoursPopover display={display} />}
      <OverlaysPopover description={description} display={display} />
      {display.grid.dimensions === 3 && <SliceControls display={display} />}
      <div className="ml-auto flex items-center gap-2">
        <Tools description={description} display={display} />
        <CompareMenu />
      </div>
      <ToolHint description={description} display={display} />
    </div>
  );
}
