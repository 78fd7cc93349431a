/** For text that changes too often to be worth a render. An equal text costs no layout. */
export function writeText(element: Element | null | undefined, text: string): void {
  if (element && element.textContent !== text) element.textContent = text;
}
