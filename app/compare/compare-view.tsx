import { ArrowLeftRight, X } from 'lucide-react';
import { useEffect, useMemo } from 'react';
import {
  differInScale,
  obstacleToDifference,
  obstacleToOverlay,
} from '../../domain/view/comparison.ts';
import { stepAtTime, timeAtStep } from '../../domain/view/timeline.ts';
import { useRunNames } from '../live/runs.ts';
import { goToStep } from '../timeline/use-playback.ts';
import { usePositions } from '../timeline/use-positions.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Loading } from '../ui/status.tsx';
import { toast } from '../ui/toast.tsx';
import { Picture, type Source } from '../viewport/picture.tsx';
import { useSubject, type Subject } from '../viewport/subject.ts';
import { useDisplay } from '../viewport/use-display.ts';
import {
  changeView,
  chooseLayout,
  useLayout,
  useView,
  type Layout,
} from '../viewport/view-store.ts';
import { SpecDifferences } from './spec-differences.tsx';

const LAYOUTS = [
  { value: 'beside', label: 'Side by side' },
  { value: 'overlay', label: 'Overlay' },
  { value: 'difference', label: 'Difference' },
] as const;
/** A profile has no interface to draw. */
const PROFILE_LAYOUTS = LAYOUTS.filter(({ value }) => value !== 'overlay');

/** Two runs under one camera. In the past they are matched by time, since their steps may differ. */
export function CompareView({ first, otherId }: { first: Subject; otherId: string }) {
  const step = useView('step');
  const [own, others] = [usePositions(first.id), usePositions(otherId)];
  const matched = step !== undefined && own.length > 0 && others.length > 0;
  const second = useSubject(
    otherId,
    matched ? stepAtTime(others, timeAtStep(own, step)) : undefined,
  );
  const ends = [own, others].map((positions) => positions.at(-1)?.time ?? 0);
  const alignTimes = () => goToStep(stepAtTime(own, Math.min(...ends)));
  if (!second) {
    return (
      <div className="grid flex-1 place-items-center">
        <Loading>Loading the other run…</Loading>
      </div>
    );
  }
  return (
    <Pair
      first={first}
      second={second}
      onAlign={first.live && ends[0] !== ends[1] ? alignTimes : undefined}
    />
  );
}

function Pair({
  first,
  second,
  onAlign,
}: {
  first: Subject;
  second: Subject;
  onAlign?: () => void;
}) {
  const runs = useRunNames();
  const layout = useLayout();
  const [a, b] = useSources(first, second, layout);
  const obstacle =
    layout === 'beside'
      ? undefined
      : (layout === 'overlay' ? obstacleToOverlay : obstacleToDifference)(a.display, b.display);
  const nameOf = ({ id }: Subject) => runs.find((run) => run.id === id)?.name;

  useEffect(() => {
    if (!obstacle) return;
    toast(`There is no ${layout}: ${obstacle}.`);
    chooseLayout('beside');
  }, [layout, obstacle]);

  return (
    <>
      <div
        role="group"
        aria-label="Comparison"
        className="flex flex-wrap items-center gap-x-2 gap-y-1 border-b bg-page px-3 py-1"
      >
        <Segmented
          label="Layout"
          value={layout}
          options={a.display.scene === 'profile' ? PROFILE_LAYOUTS : LAYOUTS}
          onChange={chooseLayout}
        />
        <SpecDifferences first={first.spec} second={second.spec} />
        <div className="ml-auto flex items-center gap-0.5">
          {onAlign && (
            <Button
              size="small"
              variant="ghost"
              title="Show both at the latest time they have reached"
              onClick={onAlign}
            >
              Match times
            </Button>
          )}
          <IconButton
            icon={ArrowLeftRight}
            label="Swap A and B"
            size="small"
            onClick={() => changeView({ run: second.id, compare: first.id, step: undefined })}
          />
          <IconButton
            icon={X}
            label="Stop comparing"
            size="small"
            onClick={() => changeView({ compare: undefined })}
          />
        </div>
      </div>
      {layout !== 'beside' && !obstacle ? (
        <Picture
          {...a}
          other={b}
          title={layout === 'overlay' ? 'A, with B dashed' : differenceTitle(a, b)}
        />
      ) : (
        <div className="flex min-h-0 flex-1 divide-x">
          <Picture {...a} title={`A · ${nameOf(first)}`} />
          <Picture {...b} title={`B · ${nameOf(second)}`} />
        </div>
      )}
    </>
  );
}

/** B shows A's field. Its phase field may stand in for A's, and then takes the same colours. */
function useSources(first: Subject, second: Subject, layout: Layout): Source[] {
  const a = useDisplay(first.description);
  const isPhase = layout === 'overlay' || a.field.name === a.surface.field;
  const own = useDisplay(
    second.description,
    isPhase ? second.description.surface.field : a.field.name,
  );
  const b = useMemo(
    () => (differInScale(a, own) ? { ...own, colours: a.colours, range: undefined } : own),
    [a, own],
  );
  return [
    { subject: first, display: a },
    { subject: second, display: b },
  ];
}

function differenceTitle({ display: a }: Source, { display: b }: Source): string {
  return differInScale(a, b) ? `A − B, on the scale of ${a.field.name}` : 'A − B';
}
