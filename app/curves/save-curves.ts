import { saveFile } from '../ui/save-file.ts';
import { toast } from '../ui/toast.tsx';

/** Set by the curves while they are on the page. */
export const curvesExport: { toSvg?: () => string } = {};

export function saveCurvesSvg(fileName: string): void {
  const svg = curvesExport.toSvg?.();
  if (svg) saveFile(new Blob([svg], { type: 'image/svg+xml' }), fileName);
  else toast('Plot a diagnostic first: there are no curves to save.');
}
