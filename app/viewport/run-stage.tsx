import { useEffect } from 'react';
import { CompareView } from '../compare/compare-view.tsx';
import { Curves } from '../curves/curves.tsx';
import { useRun, useRunNames } from '../live/runs.ts';
import { Timeline } from '../timeline/timeline.tsx';
import { Loading } from '../ui/status.tsx';
import { Picture } from './picture.tsx';
import { StageContext, type StageProps } from './stage-context.ts';
import { useSubject, type Subject } from './subject.ts';
import { Toolbar } from './toolbar/toolbar.tsx';
import { useDisplay } from './use-display.ts';
import { chooseLayout, useLayout, useView } from './view-store.ts';

/** The picture of a run with its toolbar, timeline and curves. It fills its parent's height. */
export function RunStage(props: StageProps) {
  const { runId } = props;
  const run = useRun(runId);
  const compare = useView('compare');
  const otherId = useRunNames().find(({ id }) => id === compare && id !== runId)?.id;
  return (
    <StageContext value={props}>
      <section aria-label="Run" className="flex h-full min-w-0 flex-col bg-surface">
        {run ? (
          <>
            <Toolbar description={run.description} />
            <Pictures key={`pictures ${runId}`} runId={runId} otherId={otherId} />
            <Timeline key={`timeline ${runId}`} runId={runId} edits={run.edits} />
            <Curves key={`curves ${runId}`} runId={runId} run={run} otherId={otherId} />
          </>
        ) : (
          <div className="m-auto">
            <Loading>Loading the run…</Loading>
          </div>
        )}
      </section>
    </StageContext>
  );
}

function Pictures({ runId, otherId }: { runId: string; otherId?: string }) {
  const subject = useSubject(runId, useView('step'));
  if (!subject) return null;
  return otherId ? (
    <CompareView key={otherId} first={subject} otherId={otherId} />
  ) : (
    <SinglePicture subject={subject} />
  );
}

function SinglePicture({ subject }: { subject: Subject }) {
  const layout = useLayout();
  useEffect(() => chooseLayout('beside'), [layout]);
  return <Picture subject={subject} display={useDisplay(subject.description)} />;
}
