import { useMemo, useState } from 'react';
import { isFixed, type SetChange } from '../../domain/edits.ts';
import { messageOf, type Problem } from '../../domain/errors.ts';
import { parseSpec } from '../../domain/spec/parse.ts';
import { differences, valueAt, withValue } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { isWithin, type Refusal } from './context.ts';
import { sameValue } from './nodes.ts';

/** A change that is on its way, or that was refused and stays in the form to be corrected. */
interface Attempt {
  path: string;
  value: unknown;
  problems: Problem[];
}

/** The spec of a new run in the making, and the path changed last. */
interface Staged {
  spec: Spec;
  path: string;
}

function problemsOf(error: unknown): Problem[] {
  const { problems } = error as { problems?: Problem[] };
  return problems?.length ? problems : [{ path: '', message: messageOf(error) }];
}

function withAttempt(spec: Spec, { path, value, problems }: Attempt): Spec {
  // Removing a list entry twice would take its neighbour as well.
  if (value === null && (problems.length > 0 || /\.\d+$/.test(path))) return spec;
  try {
    return withValue(spec, path, value);
  } catch {
    // Someone else has removed the entry that held the value.
    return spec;
  }
}

function needsNewRun(spec: Spec, path: string, next: Spec): boolean {
  return isFixed(spec, path) || differences(spec, next).some((it) => isFixed(spec, it.path));
}

function validate({ spec, path }: Staged): { valid?: Spec; refusals: Refusal[] } {
  try {
    return { valid: parseSpec(spec), refusals: [] };
  } catch (error) {
    return { refusals: problemsOf(error).map((problem) => ({ path, problem })) };
  }
}

/**
 * Turns form input into edits of the run. A change to a fixed value cannot be one, so it and
 * every later change are staged as the spec of a new run.
 */
export function useSpecDraft(live: Spec, submit: (change: SetChange) => Promise<unknown>) {
  const [attempts, setAttempts] = useState<Attempt[]>([]);
  const [staged, setStaged] = useState<Staged>();
  const checked = useMemo(() => staged && validate(staged), [staged]);
  const shown = useMemo(
    () => checked?.valid ?? staged?.spec ?? attempts.reduce<Spec>(withAttempt, live),
    [checked, staged, attempts, live],
  );

  async function send(path: string, value: unknown): Promise<boolean> {
    const attempt: Attempt = { path, value, problems: [] };
    setAttempts((all) => [...all.filter((it) => !isWithin(it.path, path)), attempt]);
    try {
      await submit({ type: 'set', path, value: value ?? null });
      setAttempts((all) => all.filter((it) => it !== attempt));
      return true;
    } catch (error) {
      const refused = { ...attempt, problems: problemsOf(error) };
      setAttempts((all) => all.map((it) => (it === attempt ? refused : it)));
      return false;
    }
  }

  function stage(spec: Spec, path: string): void {
    setAttempts([]);
    setStaged(differences(live, spec).length > 0 ? { spec, path } : undefined);
  }

  const drop = (path: string) => setAttempts((all) => all.filter((it) => it.path !== path));

  function set(path: string, value: unknown): void {
    const next = withValue(shown, path, value);
    if (staged || needsNewRun(shown, path, next)) return stage(next, path);
    const refused = attempts.find((it) => it.problems.length > 0 && isWithin(path, it.path));
    if (refused && refused.path !== path) {
      const inner = path.slice(refused.path.length + 1);
      void send(refused.path, withValue(refused.value, inner, value));
    } else if (refused && sameValue(valueAt(live, path), value)) drop(path);
    else void send(path, value);
  }

  async function acceptSuggestion({ path, problem }: Refusal): Promise<void> {
    const refused = attempts.find((it) => it.path === path);
    if (!refused || isWithin(problem.path, path) || isFixed(live, problem.path)) {
      return set(problem.path, problem.suggestion);
    }
    if (await send(problem.path, problem.suggestion)) await send(path, refused.value);
  }

  return {
    shown,
    spec: checked?.valid ?? live,
    refusals:
      checked?.refusals ??
      attempts.flatMap(({ path, problems }) => problems.map((problem) => ({ path, problem }))),
    /** Present while a new run is staged; its `spec` only once that is valid. */
    newRun: staged && { spec: checked?.valid, changes: differences(live, shown) },
    set,
    stage,
    acceptSuggestion,
    discard: ({ path }: Refusal) => (staged ? setStaged(undefined) : drop(path)),
    unstage: () => setStaged(undefined),
  };
}
