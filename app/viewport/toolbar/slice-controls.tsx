import { Scissors, SquareSplitVertical } from 'lucide-react';
import { formatNumber } from '../../../domain/format-number.ts';
import { AXES } from '../../../domain/spec/grid.ts';
import { DEFAULT_SLICE, type Display } from '../../../domain/view/display.ts';
import { IconButton } from '../../ui/button.tsx';
import { Menu, MenuChoice } from '../../ui/menu.tsx';
import { Segmented } from '../../ui/segmented.tsx';
import { Slider } from '../../ui/slider.tsx';
import { changeView, chooseLayout, useView } from '../view-store.ts';

const SCENES = [
  { value: 'surface', label: '3D' },
  { value: 'slice', label: 'Slice' },
] as const;
const AXIS_OPTIONS = AXES.map((axis) => ({ value: axis, label: axis }));

export function SliceControls({ display }: { display: Display }) {
  const slice = useView('slice') ?? DEFAULT_SLICE;
  const { scene, grid, plane, clip, showsPlane, units } = display;
  const layers = grid.cells[plane.normal];
  const place = `${formatNumber(plane.offset, 3)} ${units.length}`.trim();
  return (
    <>
      <Segmented
        label="Scene"
        value={scene === 'surface' ? 'surface' : 'slice'}
        options={SCENES}
        onChange={(next) => {
          chooseLayout('beside');
          changeView({ scene: next, camera: undefined });
        }}
      />
      {scene === 'surface' && (
        <div className="flex">
          <Menu
            align="start"
            trigger={
              <IconButton
                icon={Scissors}
                label="Cut away"
                size="small"
                className={clip && 'bg-accent-soft text-accent!'}
              />
            }
          >
            <MenuChoice
              value={clip ?? 'none'}
              options={[
                { value: 'none', label: 'Whole surface' },
                { value: 'above', label: `Cut away higher ${slice.axis}` },
                { value: 'below', label: `Cut away lower ${slice.axis}` },
              ]}
              onChange={(side) => changeView({ clip: side === 'none' ? undefined : side })}
            />
          </Menu>
          <IconButton
            icon={SquareSplitVertical}
            label="Show the slice plane"
            size="small"
            pressed={showsPlane}
            onClick={() => changeView({ plane: !showsPlane || undefined })}
          />
        </div>
      )}
      {(scene !== 'surface' || clip || showsPlane) && (
        <div className="flex items-center gap-2">
          <Segmented
            label="Slice axis"
            value={slice.axis}
            options={AXIS_OPTIONS}
            onChange={(axis) => changeView({ slice: { ...slice, axis } })}
          />
          <Slider
            label="Slice position"
            className="w-24"
            min={0}
            max={layers - 1}
            value={plane.layer}
            valueText={`${slice.axis} = ${place}`}
            onChange={(layer) =>
              changeView({ slice: { ...slice, position: (layer + 0.5) / layers } })
            }
          />
          <span className="min-w-12 text-xs text-muted tabular-nums">{place}</span>
        </div>
      )}
    </>
  );
}
