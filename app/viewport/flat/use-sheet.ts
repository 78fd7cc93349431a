import { useRef } from 'react';
import { decodeFrame } from '../../../domain/frames/codec.ts';
import type { Frame } from '../../../domain/frames/frame.ts';
import type { Display } from '../../../domain/view/display.ts';
import type { Projection } from '../../../domain/view/projection.ts';
import { planeRequest } from '../../../domain/view/requests.ts';
import { sheetOf, type Sheet } from '../../../domain/view/sheet.ts';
import { useFeed } from '../feeds.ts';
import type { Subject } from '../subject.ts';

export interface CutFrame {
  frame: Frame;
  display: Display;
  sheet: Sheet;
}

/**
 * Keeps the frames that a flat picture needs coming, and returns a reader of the newest. The
 * reader gives nothing while that frame lacks the field or the slice on display.
 */
export function useSheet(
  source: { subject: Subject; display: Display } | undefined,
  projection: Projection,
  onFrame: () => void,
): () => CutFrame | undefined {
  const frame = useRef<Frame>(undefined);
  const cut = useRef<CutFrame>(undefined);
  const request = source && planeRequest(source.display, projection, source.subject.pace);
  useFeed(source?.subject.feed, request, (bytes) => {
    frame.current = decodeFrame(bytes);
    onFrame();
  });
  return () => {
    if (!source || !frame.current) return undefined;
    const { display } = source;
    if (cut.current?.frame !== frame.current || cut.current.display !== display) {
      cut.current = { frame: frame.current, display, sheet: sheetOf(frame.current, display) };
    }
    return cut.current.sheet.field.length > 0 ? cut.current : undefined;
  };
}
