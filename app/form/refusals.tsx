import type { Problem } from '../../domain/errors.ts';
import { Button } from '../ui/button.tsx';
import { Callout } from '../ui/status.tsx';
import { isWithin, useForm, type Refusal } from './context.ts';
import { slotsAlong, titleAt, type Slot } from './nodes.ts';
import { valueText } from './value-text.ts';

/** Problems inside the changed value stand where they lie; others stand beside the change. */
function placeOf({ path, problem }: Refusal): string {
  return isWithin(problem.path, path) ? problem.path : path;
}

/** The refusals shown at `path`, and with `deep`, also those of the values inside it. */
export function useRefusals(path: string, deep: boolean): Refusal[] {
  return useForm().refusals.filter((it) =>
    deep ? isWithin(placeOf(it), path) : placeOf(it) === path,
  );
}

export function problemText(root: Slot, { path, message }: Problem): string {
  return path ? `${titleAt(root, path)}: ${message}` : message;
}

export function suggestionText(root: Slot, { path, suggestion }: Problem): string {
  const { node, title } = slotsAlong(root, path).at(-1)!;
  return `Set ${title.toLowerCase()} to ${valueText(suggestion, node)}`;
}

function reveal(element: HTMLElement | null): void {
  element?.scrollIntoView({ block: 'nearest' });
}

export function Refusals({ path, deep = false }: { path: string; deep?: boolean }) {
  const form = useForm();
  return useRefusals(path, deep).map((refusal, index) => {
    const { problem } = refusal;
    const action = (
      <>
        {problem.suggestion !== undefined && (
          <Button size="small" wraps onClick={() => form.acceptSuggestion(refusal)}>
            {suggestionText(form.root, problem)}
          </Button>
        )}
        <Button size="small" onClick={() => form.discard(refusal)}>
          Undo
        </Button>
      </>
    );
    // Beside its own value, a problem needs no more than that value's name.
    const ownTitle = problem.path === path && slotsAlong(form.root, path).at(-1)!.title;
    return (
      // The margin keeps it clear of the bar that offers a new run.
      <div key={index} ref={reveal} className="mt-1.5 scroll-mb-40 text-xs">
        <Callout tone="danger" action={action}>
          {ownTitle ? `${ownTitle}: ${problem.message}` : problemText(form.root, problem)}
        </Callout>
      </div>
    );
  });
}
