import { useMemo } from 'react';
import { differences } from '../../domain/spec/paths.ts';
import type { Spec } from '../../domain/spec/spec.ts';
import { Button } from '../ui/button.tsx';
import { Popover } from '../ui/popover.tsx';

const LONGEST_VALUE = 120;

function show(value: unknown): string {
  const text = typeof value === 'string' ? value : (JSON.stringify(value) ?? '–');
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

export function SpecDifferences({ first, second }: { first: Spec; second: Spec }) {
  const rows = useMemo(() => differences(first, second), [first, second]);
  if (rows.length === 0) return <span className="text-xs text-muted">Same parameters</span>;
  const [{ path, before, after }] = rows;
  const summary =
    rows.length > 1
      ? `${rows.length} parameters differ`
      : `${path}: ${show(before)} → ${show(after)}`;
  return (
    <Popover
      label="Parameters that differ"
      className="max-h-96"
      trigger={
        <Button size="small" variant="ghost">
          <span className="max-w-[min(18rem,45vw)] truncate">{summary}</span>
        </Button>
      }
    >
      <table tabIndex={0} className="text-left text-xs tabular-nums">
        <thead className="text-muted">
          <tr className="*:pr-4 *:pb-1 *:font-medium">
            <th>Parameter</th>
            <th>A</th>
            <th>B</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr
              key={row.path}
              className="border-t align-top *:max-w-56 *:py-1 *:pr-4 *:wrap-anywhere"
            >
              <th scope="row" className="font-medium">
                {row.path}
              </th>
              <td>{show(row.before)}</td>
              <td>{show(row.after)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </Popover>
  );
}
