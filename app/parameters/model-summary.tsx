import type { ReactNode } from 'react';
import { modelNamed } from '../../domain/models/registry.ts';
import { useForm } from '../form/context.ts';
import { Tex } from '../form/tex.tsx';
import { Disclosure } from '../ui/disclosure.tsx';
import { Notices, Readouts } from './findings.tsx';

/** The equations, and what follows from the spec's values. */
export function ModelSummary({ children }: { children: ReactNode }) {
  const { spec, description } = useForm();
  const { title, citation } = modelNamed(spec.model);
  const { equations, readouts = [], notices = [] } = description;
  return (
    <>
      <Disclosure title={title}>
        <div className="flex flex-col gap-2">
          <div
            role="group"
            aria-label="Equations"
            title={citation}
            tabIndex={0}
            className="relative overflow-x-auto rounded-md bg-page px-3 py-2 text-xs"
          >
            {equations.map((source) => (
              <Tex key={source} source={source} block />
            ))}
          </div>
          {readouts.length > 0 && <Readouts rows={readouts} />}
          {children}
        </div>
      </Disclosure>
      {notices.length > 0 && (
        <div className="flex flex-col gap-2 border-b px-4 py-3">
          <Notices notices={notices} />
        </div>
      )}
    </>
  );
}
