import type { ReactNode } from 'react';

interface TableProps {
  label: string;
  headings: ReactNode[];
  rows: { key: string; cells: ReactNode[] }[];
}

/** Scrolls sideways where it does not fit. */
export function Table({ label, headings, rows }: TableProps) {
  return (
    <div role="group" aria-label={label} tabIndex={0} className="relative overflow-x-auto">
      <table className="w-full text-left tabular-nums">
        <thead>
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
            <tr key={key} className="border-t">
              {cells.map((cell, index) => (
                <td
                  key={index}
                  className={headings[index] ? 'h-11 py-1 pr-4 last:pr-0' : 'text-right'}
                >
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
