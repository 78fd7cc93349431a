import { formatNumber } from '../domain/format-number.ts';
import { passes, type Check } from './check.ts';
import { table, writeMarkdown } from './markdown.ts';
import { loadResult, type StoredResult } from './results.ts';

const INTRODUCTION = `# Validation

\`npm run validate\` runs every case and writes this page; it takes hours on a software adapter.
\`npm run validate -- two-phase\` reruns only the cases whose names start so, and \`--list\` names them.
Cases that compare with third-party data look for it in \`PHASEDECK_REFERENCE_DATA\`, and are skipped without it.

**Published** is the value in the literature or an exact solution. **Held to** is what our float32 result
must meet: the published value or, where a scheme on a finite grid cannot reach that, the value from an
independent implementation of the same scheme.`;

const number = (value?: number) => (value === undefined ? '' : formatNumber(value, 6));

export function describeExpected({ expected, tolerance }: Check): string {
  if (typeof expected === 'number') {
    return tolerance ? `${number(expected)} ± ${formatNumber(tolerance, 2)}` : number(expected);
  }
  const { min, max } = expected;
  if (min !== undefined && max !== undefined) return `${number(min)} to ${number(max)}`;
  return min === undefined ? `≤ ${number(max)}` : `≥ ${number(min)}`;
}

export async function writePage(caseNames: string[]): Promise<void> {
  const groups = new Map<string, StoredResult[]>();
  for (const name of caseNames) {
    const [group] = name.split('/');
    const result = loadResult(name);
    if (result) groups.set(group, [...(groups.get(group) ?? []), result]);
  }
  const results = [...groups.values()].flat();
  const held = results.flatMap(({ checks }) => checks).filter((check) => !check.knownGap);
  const adapters = [...new Set(results.map(({ adapter }) => adapter))].join(' and ');
  const missing = caseNames.filter((name) => !loadResult(name)).map((name) => `\`${name}\``);
  const parts = [
    INTRODUCTION,
    `${held.filter(passes).length} of ${held.length} checks hold, measured on ${adapters}.` +
      (missing.length > 0 ? ` These cases have no recorded result: ${missing.join(', ')}.` : ''),
    '## What does not reproduce',
    gapTable(groups),
    ...[...groups].flatMap(([group, own]) => [`## ${group}`, ...section(own)]),
  ];
  await writeMarkdown(new URL('../docs/validation.md', import.meta.url), parts.join('\n\n'));
}

function gapTable(groups: Map<string, StoredResult[]>): string {
  const rows = [...groups].flatMap(([group, results]) =>
    results
      .flatMap(({ checks }) => checks)
      .filter((check) => check.knownGap)
      .map((check) => [
        `${group}: ${check.case}`,
        check.quantity,
        number(check.published) || describeExpected(check),
        number(check.ours),
        check.knownGap ?? '',
      ]),
  );
  return table(['Case', 'Quantity', 'Published or target', 'Ours', 'Why'], rows);
}

function section(results: StoredResult[]): string[] {
  const rows = results
    .flatMap(({ checks }) => checks)
    .filter((check) => !check.knownGap)
    .map((check) => [
      check.case,
      check.quantity,
      number(check.published),
      describeExpected(check),
      number(check.ours),
      passes(check) ? 'yes' : '**no**',
    ]);
  return [
    table(['Case', 'Quantity', 'Published', 'Held to', 'Ours', 'Holds'], rows),
    ...results
      .flatMap(({ plots }) => plots)
      .map(({ name, title }) => `![${title}](validation/${name}.svg)`),
  ];
}
