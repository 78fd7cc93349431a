import clsx from 'clsx';
import { ticks } from 'd3-array';
import { COLOUR_MAP_NAMES, COLOUR_MAPS, type ColourMapName } from '../../../domain/colour-maps.ts';
import { formatNumber } from '../../../domain/format-number.ts';
import type { Display } from '../../../domain/view/display.ts';
import { Button } from '../../ui/button.tsx';
import { DraftInput } from '../../ui/input.tsx';
import { Popover } from '../../ui/popover.tsx';
import { toast } from '../../ui/toast.tsx';
import { sharedRange } from '../shown.ts';
import { changeView } from '../view-store.ts';

const CONTINUOUS_MAPS = COLOUR_MAP_NAMES.filter((name) => COLOUR_MAPS[name].kind !== 'categorical');

function Swatch({ name, className }: { name: ColourMapName; className: string }) {
  const stops = ticks(0, 1, 10).map(COLOUR_MAPS[name].at);
  return (
    <span
      style={{ background: `linear-gradient(to right, ${stops})` }}
      className={clsx('h-3 shrink-0 rounded-sm ring-1 ring-black/10 ring-inset', className)}
    />
  );
}

export function ColoursPopover({ display }: { display: Display }) {
  return (
    <Popover
      label="Colours"
      className="w-64"
      trigger={
        <Button size="small" aria-label="Colours" title="Colour map and range">
          <Swatch name={display.colours} className="w-9" />
        </Button>
      }
    >
      <div className="-mx-1.5 -mt-1.5 flex flex-col">
        {CONTINUOUS_MAPS.map((name) => (
          <Button
            key={name}
            variant="ghost"
            size="small"
            aria-pressed={name === display.colours}
            className="justify-between!"
            onClick={() => changeView({ colours: name })}
          >
            {COLOUR_MAPS[name].title}
            <Swatch name={name} className="w-24" />
          </Button>
        ))}
      </div>
      <RangeInputs display={display} />
    </Popover>
  );
}

function RangeInputs({ display }: { display: Display }) {
  const range = sharedRange(display);

  function setEnd(end: number, text: string) {
    const [low, high] = range.with(
      end,
      Number.parseFloat(text.replace('−', '-').replace(',', '.')),
    );
    if (Number.isFinite(high - low) && low < high) changeView({ range: [low, high] });
    else toast('The colour range needs two numbers, the lower one first.', 'danger');
  }

  return (
    <div className="mt-2 flex items-center gap-1.5 border-t pt-3">
      {['Lowest value', 'Highest value'].map((label, end) => (
        <DraftInput
          key={label}
          aria-label={label}
          title={label}
          className="w-full"
          value={formatNumber(range[end], 6)}
          onCommit={(text) => setEnd(end, text)}
        />
      ))}
      <Button
        size="small"
        aria-pressed={!display.range}
        onClick={() => changeView({ range: display.range ? undefined : range })}
      >
        Auto
      </Button>
    </div>
  );
}
