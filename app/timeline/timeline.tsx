import { Focus, GitBranch, History, LoaderCircle, Pause, Radio } from 'lucide-react';
import type { KeyboardEvent } from 'react';
import type { Edit } from '../../domain/runs.ts';
import { nearestStep, stepBeside } from '../../domain/view/timeline.ts';
import { runState } from '../live/runs.ts';
import { Button, IconButton } from '../ui/button.tsx';
import { DraftInput } from '../ui/input.tsx';
import { useShortcut } from '../ui/shortcuts.ts';
import { Slider } from '../ui/slider.tsx';
import { toast } from '../ui/toast.tsx';
import { useReplayCount } from '../viewport/feeds.ts';
import { useStage } from '../viewport/stage-context.ts';
import { changeView, useView } from '../viewport/view-store.ts';
import { Marks } from './marks.tsx';
import { goToStep, usePlayback } from './use-playback.ts';
import { usePositions } from './use-positions.ts';

const FRAMES_PER_KEY: Record<string, number | undefined> = {
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
};

export function Timeline({ runId, edits }: { runId: string; edits: Edit[] }) {
  const { canEdit, onFork } = useStage();
  const [step, exact = false] = [useView('step'), useView('exact')];
  const replaying = useReplayCount((count) => count > 0);
  const positions = usePositions(runId);
  const playback = usePlayback(runId, positions);
  const lastStep = positions.at(-1)?.step ?? 0;
  const latestStep = () => runState(runId)?.step ?? lastStep;
  const at = Math.min(step ?? lastStep, lastStep);
  const live = step === undefined;

  function seek(target: number | undefined) {
    playback.stop();
    goToStep(target === lastStep ? undefined : target);
  }

  /** The slider would move by single steps, which have no stored frames. */
  function onKeyDown(event: KeyboardEvent) {
    const count = FRAMES_PER_KEY[event.key];
    if (!count) return;
    event.preventDefault();
    seek(stepBeside(positions, at, count));
  }

  function type(text: string) {
    const digits = text.replace(/[\s,]/g, '');
    if (!/^\d*$/.test(digits) || Number(digits) > latestStep()) {
      return toast(`Give a step from 0 to ${latestStep()}.`, 'danger');
    }
    playback.stop();
    changeView(
      digits ? { step: Number(digits), exact: true } : { step: undefined, exact: undefined },
    );
  }

  const group = 'Timeline';
  useShortcut({ key: '[', group, title: 'Earlier frame' }, () =>
    seek(stepBeside(positions, at, -1)),
  );
  useShortcut({ key: ']', group, title: 'Later frame' }, () => seek(stepBeside(positions, at, 1)));
  useShortcut({ key: 'p', group, title: 'Play back the past' }, playback.toggle, lastStep > 0);
  useShortcut({ key: 'l', group, title: 'Back to live' }, () => seek(undefined));

  return (
    <div
      role="group"
      aria-label="Timeline"
      className="flex h-10 shrink-0 items-center gap-1.5 border-t px-2"
    >
      <IconButton
        icon={playback.playing ? Pause : History}
        label={playback.playing ? 'Stop the playback' : 'Play back the past'}
        shortcut="p"
        size="small"
        disabled={lastStep === 0}
        onClick={playback.toggle}
      />
      <div className="relative mr-1 min-w-0 flex-1" onKeyDownCapture={onKeyDown}>
        <Marks edits={edits} lastStep={lastStep} />
        <Slider
          label="Step shown"
          min={0}
          max={Math.max(1, lastStep)}
          value={at}
          valueText={live ? 'Live' : `Step ${step}`}
          disabled={lastStep === 0}
          onChange={(value) => seek(nearestStep(positions, value))}
        />
      </div>
      <DraftInput
        aria-label="Go to step"
        placeholder="Go to step"
        inputMode="numeric"
        className="w-22 text-right max-sm:hidden"
        value={live ? '' : String(step)}
        onCommit={type}
      />
      <IconButton
        icon={replaying ? LoaderCircle : Focus}
        label="Exact field at this step"
        size="small"
        pressed={exact && !live}
        disabled={live}
        aria-busy={replaying}
        className="aria-busy:*:animate-spin"
        onClick={() => changeView({ exact: !exact || undefined })}
      />
      {canEdit && (
        <IconButton
          icon={GitBranch}
          label="Fork here"
          size="small"
          onClick={() => onFork(step ?? latestStep())}
        />
      )}
      <Button
        icon={Radio}
        size="small"
        variant={live ? 'ghost' : 'primary'}
        aria-pressed={live}
        onClick={() => seek(undefined)}
      >
        Live
      </Button>
    </div>
  );
}
