import { closingBracket } from '../webgpu/brackets.ts';

const LOOP = /for \(var (\w+) = 0; \1 < ([A-Z_]+); \1\+\+\) \{/g;

/**
 * Expands each loop `for (var i = 0; i < COUNT; i++)` whose COUNT is given. Drivers leave long
 * bodies rolled, and then neither keep small arrays in registers nor merge repeated loads.
 */
export function unroll(source: string, counts: Record<string, number>): string {
  const loop = [...source.matchAll(LOOP)].findLast(([, , count]) => count in counts);
  if (!loop) return source;
  const [header, variable, count] = loop;
  const start = loop.index + header.length;
  const end = closingBracket(source, start);
  const copies = Array.from(
    { length: counts[count] },
    (_, value) => `{ const ${variable} = ${value}i; ${source.slice(start, end)} }`,
  );
  return unroll(source.slice(0, loop.index) + copies.join('\n') + source.slice(end + 1), counts);
}
