import type { Difference } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { useForm } from '../form/context.ts';
import { titleAt } from '../form/nodes.ts';
import { problemText } from '../form/refusals.tsx';
import { useRunActions } from '../runs/use-run-actions.ts';
import { Button } from '../ui/button.tsx';
import { useAction } from '../ui/use-action.ts';

interface NewRunBarProps {
  /** Undefined while the staged values are not valid together. */
  spec: Spec | undefined;
  changes: Difference[];
  onDiscard(): void;
}

export function NewRunBar({ spec, changes, onDiscard }: NewRunBarProps) {
  const { root, refusals } = useForm();
  const start = useAction(useRunActions().startFrom);
  return (
    <div role="status" className="sticky bottom-0 z-10 border-t bg-raised px-4 py-3 shadow-float">
      <p className="font-semibold">These changes need a new run</p>
      <p className="line-clamp-2 text-xs text-muted">
        {changes.map(({ path }) => titleAt(root, path)).join(', ')}
      </p>
      {refusals.length > 0 && (
        <p className="mt-1 line-clamp-3 text-xs text-danger">
          {problemText(root, refusals[0].problem)}
        </p>
      )}
      <div className="mt-2 flex gap-2">
        <Button
          variant="primary"
          disabled={!spec}
          busy={start.isPending}
          onClick={() => start.mutate(spec!)}
        >
          Start a new run
        </Button>
        <Button onClick={onDiscard}>Discard</Button>
      </div>
    </div>
  );
}
