import { readdirSync } from 'node:fs';

/** The entries that the files under `folder` export by default, whose names start with a filter. */
export async function discover<Entry extends { name: string }>(folder: URL, filters: string[]) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((it) =>
    it.endsWith('.ts'),
  );
  const entries: Entry[] = [];
  for (const file of files.sort()) {
    const module = (await import(new URL(file, folder).href)) as { default?: Entry[] };
    entries.push(...(module.default ?? []));
  }
  const unknown = filters.find((filter) => !entries.some(({ name }) => name.startsWith(filter)));
  if (unknown) {
    console.error(
      `Nothing is named "${unknown}". There are:\n${entries.map((it) => it.name).join('\n')}`,
    );
    process.exit(2);
  }
  const isChosen = ({ name }: Entry) =>
    filters.length === 0 || filters.some((it) => name.startsWith(it));
  return { all: entries, chosen: entries.filter(isChosen) };
}
