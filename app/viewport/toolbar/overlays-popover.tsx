import { Layers } from 'lucide-react';
import type { Description } from '../../../domain/models/definition.ts';
import type { Display } from '../../../domain/view/display.ts';
import { OVERLAYS, type Overlay } from '../../../domain/view/view.ts';
import { IconButton } from '../../ui/button.tsx';
import { Popover } from '../../ui/popover.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { Switch } from '../../ui/switch.tsx';
import { changeView, useView } from '../view-store.ts';

const TITLES: Record<Overlay, string> = {
  contour: 'Interface contour',
  mask: 'Solid material',
  velocity: 'Velocity',
  outlines: 'Geometry and handles',
  comments: 'Comment pins',
  cursors: "Other people's cursors",
};

const FLOW_STYLES = [
  { value: 'arrows', label: 'Arrows' },
  { value: 'streamlines', label: 'Streamlines' },
] as const;

export function OverlaysPopover({
  description,
  display,
}: {
  description: Description;
  display: Display;
}) {
  const hidden = useView('hide') ?? [];
  const flat = display.scene === 'flat';
  const applies: Record<Overlay, unknown> = {
    contour: display.scene !== 'surface' || display.showsPlane,
    mask: flat && description.surface.mask && display.field.name !== description.surface.field,
    velocity: flat && description.velocity,
    outlines: description.outlines?.length,
    comments: true,
    cursors: true,
  };

  function show(overlay: Overlay, shown: boolean) {
    const hide = OVERLAYS.filter((it) => (it === overlay ? !shown : hidden.includes(it)));
    changeView({ hide: hide.length > 0 ? hide : undefined });
  }

  return (
    <Popover
      label="Overlays"
      className="flex w-60 flex-col gap-2.5"
      trigger={<IconButton icon={Layers} label="Overlays" size="small" variant="secondary" />}
    >
      {OVERLAYS.filter((overlay) => applies[overlay]).map((overlay) => (
        <div key={overlay} className="flex flex-col items-start gap-1.5">
          <label className="flex w-full items-center justify-between">
            {TITLES[overlay]}
            <Switch
              checked={!hidden.includes(overlay)}
              onChange={(shown) => show(overlay, shown)}
            />
          </label>
          {overlay === 'velocity' && display.flow && (
            <Segmented
              label="Velocity as"
              value={display.flow.style}
              options={FLOW_STYLES}
              onChange={(flow) => changeView({ flow })}
            />
          )}
        </div>
      ))}
    </Popover>
  );
}
