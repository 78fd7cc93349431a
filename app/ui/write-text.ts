/** For text that changes too often to be worth a render. Keeping the node spares restyling. */
export function writeText(element: Element | null | undefined, text: string): void {
  if (!element || element.textContent === text) return;
  if (element.firstChild) element.firstChild.nodeValue = text;
  else element.textContent = text;
}
