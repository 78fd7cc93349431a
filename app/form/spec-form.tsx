import { Disclosure } from '../ui/disclosure.tsx';
import { useForm } from './context.ts';
import type { Slot } from './nodes.ts';
import { Refusals } from './refusals.tsx';
import { FIXED_HELP, FixedMark } from './row.tsx';
import { isShown, sectionsOf } from './sections.ts';
import { Parts, PresenceButton, ValueField } from './value-field.tsx';

/** Every value of the spec, under its heading. */
export function SpecForm() {
  const { root, showAdvanced } = useForm();
  return sectionsOf(root, showAdvanced).map(({ title, whole, slots }) => (
    <Disclosure
      key={title}
      title={title}
      startsClosed={whole && !isShown(whole, false)}
      mark={whole?.node.fixed && <FixedMark />}
    >
      {whole ? (
        <WholeSection slot={whole} />
      ) : (
        slots.map((it) => <ValueField key={it.path} slot={it} />)
      )}
    </Disclosure>
  ));
}

function WholeSection({ slot }: { slot: Slot }) {
  const { readOnly } = useForm();
  const { description, fixed } = slot.node;
  return (
    <>
      <div className="flex items-center justify-between gap-3">
        <p className="text-xs text-muted">
          {description} {fixed && !readOnly && FIXED_HELP}
        </p>
        <PresenceButton slot={slot} />
      </div>
      <Parts slot={slot} />
      <Refusals path={slot.path} />
    </>
  );
}
