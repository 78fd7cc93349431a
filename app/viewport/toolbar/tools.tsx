import {
  CirclePlus,
  Droplet,
  Eraser,
  Flame,
  Hand,
  MapPinPlus,
  MessageSquarePlus,
  Square,
  Tornado,
  type LucideIcon,
} from 'lucide-react';
import { useEffect } from 'react';
import type { Brush, Description } from '../../../domain/models/definition.ts';
import type { Display } from '../../../domain/view/display.ts';
import { IconButton } from '../../ui/button.tsx';
import { Menu, MenuItem } from '../../ui/menu.tsx';
import { useShortcut } from '../../ui/shortcuts.ts';
import { useStage } from '../stage-context.ts';
import { changeView, chooseTool, PAN_TOOL, useViewStore, type Tool } from '../view-store.ts';

const BRUSH_ICONS: Record<Brush['icon'], LucideIcon> = {
  add: CirclePlus,
  erase: Eraser,
  solid: Square,
  fluid: Droplet,
  heat: Flame,
  stir: Tornado,
};

export interface ToolsProps {
  description: Description;
  display: Display;
}

export function Tools({ description, display }: ToolsProps) {
  const { runId, canEdit, canComment } = useStage();
  const tool = useViewStore((state) => state.tool);
  const brushes = canEdit ? description.brushes : [];
  const placers = (canEdit && description.placers) || [];
  const brushIndex = brushes.findIndex(({ name }) => tool.kind === 'brush' && tool.name === name);

  /** Edits act on the present, and in 3D on a slice. */
  function takeUp(next: Tool) {
    chooseTool(next);
    changeView({ step: undefined, exact: undefined });
    if (display.scene === 'surface') changeView({ scene: 'slice', camera: undefined });
  }

  useEffect(() => () => chooseTool(PAN_TOOL), [runId, canEdit]);
  const group = 'Picture';
  useShortcut(
    { key: 'Escape', group, title: 'Put the tool down' },
    () => chooseTool(PAN_TOOL),
    tool.kind !== 'pan',
  );
  useShortcut(
    { key: 'b', group, title: 'Next brush' },
    () => takeUp({ kind: 'brush', name: brushes[(brushIndex + 1) % brushes.length].name }),
    brushes.length > 0,
  );

  if (!canComment && brushes.length + placers.length === 0) return null;
  return (
    <div role="group" aria-label="Tools" className="flex items-center gap-0.5">
      <IconButton
        icon={Hand}
        label="Move"
        shortcut="Esc"
        size="small"
        pressed={tool.kind === 'pan'}
        onClick={() => chooseTool(PAN_TOOL)}
      />
      {canComment && (
        <IconButton
          icon={MessageSquarePlus}
          label="Comment on a point"
          size="small"
          pressed={tool.kind === 'comment'}
          onClick={() => chooseTool({ kind: 'comment' })}
        />
      )}
      {brushes.map(({ name, title, icon }, index) => (
        <IconButton
          key={name}
          icon={BRUSH_ICONS[icon]}
          label={title}
          size="small"
          pressed={index === brushIndex}
          className={icon === 'solid' ? '*:fill-current' : undefined}
          onClick={() => takeUp({ kind: 'brush', name })}
        />
      ))}
      {placers.length > 0 && (
        <Menu
          trigger={
            <IconButton
              icon={MapPinPlus}
              label="Add to the domain"
              size="small"
              className={tool.kind === 'placer' ? 'bg-accent-soft text-accent!' : undefined}
            />
          }
        >
          {placers.map(({ name, title }) => (
            <MenuItem key={name} onSelect={() => takeUp({ kind: 'placer', name })}>
              {title}
            </MenuItem>
          ))}
        </Menu>
      )}
    </div>
  );
}
