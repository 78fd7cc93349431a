const PARTNERS: Record<string, string> = { '[': ']', '{': '}' };

/** The position of the bracket that closes the one just before `start`. */
export function closingBracket(source: string, start: number): number {
  const opening = source[start - 1];
  for (let position = start, depth = 1; position < source.length; position++) {
    if (source[position] === opening) depth++;
    if (source[position] === PARTNERS[opening] && --depth === 0) return position;
  }
  throw new Error(`a kernel has an unclosed ${opening}`);
}
