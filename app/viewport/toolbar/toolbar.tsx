import type { Description } from '../../../domain/models/definition.ts';
import { CompareMenu } from '../../compare/compare-menu.tsx';
import { Select } from '../../ui/select.tsx';
import { useShortcut } from '../../ui/shortcuts.ts';
import { resetCamera } from '../picture-frame.tsx';
import { useDisplay } from '../use-display.ts';
import { changeView } from '../view-store.ts';
import { ColoursPopover } from './colours-popover.tsx';
import { OverlaysPopover } from './overlays-popover.tsx';
import { SliceControls } from './slice-controls.tsx';
import { ToolHint, Tools } from './tools.tsx';

const showField = (field: string) => changeView({ field, colours: undefined, range: undefined });

export function Toolbar({ description }: { description: Description }) {
  const display = useDisplay(description);
  const { fields } = description;
  const nextField = fields[(fields.indexOf(display.field) + 1) % fields.length];
  useShortcut({ key: 'v', group: 'Picture', title: 'Next field' }, () => showField(nextField.name));
  useShortcut({ key: '0', group: 'Picture', title: 'Fit the domain' }, resetCamera);
  return (
    <div className="relative flex flex-wrap items-center gap-x-2 gap-y-1.5 border-b px-3 py-1.5">
      <Select
        label="Field"
        size="small"
        className="max-w-44"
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
