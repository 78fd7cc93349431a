/** One function that records several pieces of work, one after the other. */
export function inOrder(...stages: (() => void)[]): () => void {
  return () => stages.forEach((stage) => stage());
}
