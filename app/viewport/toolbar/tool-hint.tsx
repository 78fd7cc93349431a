import { formatNumber } from '../../../domain/format-number.ts';
import { longestSide } from '../../../domain/view/display.ts';
import { Slider } from '../../ui/slider.tsx';
import { useViewStore } from '../view-store.ts';
import type { ToolsProps } from './tools.tsx';

const BRUSH_RADII = { min: 0.005, max: 0.2, step: 0.005 };

/** Says what the chosen tool does, and holds a brush's radius. */
export function ToolHint({ description, display }: ToolsProps) {
  const tool = useViewStore((state) => state.tool);
  const radius = useViewStore((state) => state.brushRadius);
  if (tool.kind === 'pan') return null;
  const hint =
    tool.kind === 'comment'
      ? 'Pick the point that your comment is about.'
      : (tool.kind === 'brush' ? description.brushes : description.placers)?.find(
          ({ name }) => name === tool.name,
        )?.description;
  const size = `${formatNumber(radius * longestSide(display.grid), 2)} ${display.units.length}`;
  return (
    <div className="absolute top-full left-1/2 z-10 mt-1 flex min-h-7 w-max max-w-[calc(100%-1rem)] -translate-x-1/2 flex-wrap items-center justify-center gap-x-4 rounded-md bg-accent-soft px-3 py-0.5 text-xs text-accent">
      <p role="status">{hint}</p>
      {tool.kind === 'brush' && (
        <div className="flex items-center gap-2">
          Radius
          <Slider
            {...BRUSH_RADII}
            label="Brush radius"
            className="w-20"
            value={radius}
            valueText={size}
            onChange={(brushRadius) => useViewStore.setState({ brushRadius })}
          />
          <span className="min-w-10 tabular-nums">{size}</span>
        </div>
      )}
    </div>
  );
}
