import clsx from 'clsx';
import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  headings: ReactNode[];
  rows: { key: string; cells: ReactNode[] }[];
  /** On a phone, each row becomes a block with its values under their headings. */
  stacks?: boolean;
}

const STACKED_ROW =
  'flex-wrap items-end max-sm:flex max-sm:py-1.5 max-sm:*:h-auto max-sm:*:first:w-full max-sm:*:first:font-medium';

/** Scrolls sideways where it does not fit. */
export function Table({ label, headings, rows, stacks }: TableProps) {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto">
      <table className="w-full text-left tabular-nums">
        <thead className={clsx(stacks && 'max-sm:sr-only')}>
          <tr className="text-xs text-muted">
            {headings.map((heading, index) => (
              <th
                key={index}
                scope="col"
                className="pr-4 pb-1.5 align-bottom font-medium last:pr-0"
              >
                {heading || <span className="sr-only">Actions</span>}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(({ key, cells }) => (
            <tr key={key} className={clsx('border-t', stacks && STACKED_ROW)}>
              {cells.map((cell, index) => (
                <td
                  key={index}
                  className={headings[index] ? 'h-11 py-1 pr-4 last:pr-0' : 'text-right'}
                >
                  {stacks && index > 0 && (
                    <span aria-hidden className="block text-xs text-muted sm:hidden">
                      {headings[index]}
                    </span>
                  )}
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
