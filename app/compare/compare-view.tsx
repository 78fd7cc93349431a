import { ArrowLeftRight, X } from 'lucide-react';
import { useEffect } from 'react';
import { obstacleToDifference } from '../../domain/view/sheet.ts';
import { stepAtTime, timeAtStep } from '../../domain/view/timeline.ts';
import { useRunNames } from '../live/runs.ts';
import { goToStep } from '../timeline/use-playback.ts';
import { usePositions } from '../timeline/use-positions.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { Loading } from '../ui/status.tsx';
import { toast } from '../ui/toast.tsx';
import { Picture } from '../viewport/picture.tsx';
import { useSubject, type Subject } from '../viewport/subject.ts';
import { useDisplay } from '../viewport/use-display.ts';
import { changeView, showDifference, useView } from '../viewport/view-store.ts';
import { SpecDifferences } from './spec-differences.tsx';

const LAYOUTS = [
  { value: 'beside', label: 'Side by side' },
  { value: 'difference', label: 'Difference' },
] as const;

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
  const a = { subject: first, display: useDisplay(first.description) };
  const b = { subject: second, display: useDisplay(second.description, a.display.field.name) };
  const obstacle = obstacleToDifference(a.display, b.display);
  const subtracts = useView('difference');
  const nameOf = ({ id }: Subject) => runs.find((run) => run.id === id)?.name;

  useEffect(() => {
    if (!subtracts || !obstacle) return;
    toast(`There is no difference field: ${obstacle}.`);
    showDifference(false);
  }, [subtracts, obstacle]);

  return (
    <>
      <div
        role="group"
        aria-label="Comparison"
        className="flex flex-wrap items-center gap-x-2 gap-y-1 border-b bg-page px-3 py-1"
      >
        <Segmented
          label="Layout"
          value={subtracts ? 'difference' : 'beside'}
          options={LAYOUTS}
          onChange={(layout) => showDifference(layout === 'difference')}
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
      {subtracts && !obstacle ? (
        <Picture {...a} minus={b} title="A − B" />
      ) : (
        <div className="flex min-h-0 flex-1 divide-x">
          <Picture {...a} title={`A · ${nameOf(first)}`} />
          <Picture {...b} title={`B · ${nameOf(second)}`} />
        </div>
      )}
    </>
  );
}
