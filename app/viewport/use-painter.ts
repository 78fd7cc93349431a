import { useEffect, useRef } from 'react';

/** Draws outside React, so that a frame costs no render. */
export interface Painter<Scene> {
  /** `onDrawn` is called once a changed scene is on the canvas. */
  paint(scene: Scene, onDrawn: () => void): void;
  dispose?(): void;
}

/** Ties a painter to an element for deck.gl and a canvas that lies over it. */
export function usePainter<Kind extends Painter<never>>(
  Painter: new (host: HTMLDivElement, canvas: HTMLCanvasElement) => Kind,
) {
  const host = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const painter = useRef<Kind>(undefined);
  useEffect(() => {
    const own = new Painter(host.current!, canvas.current!);
    painter.current = own;
    return () => own.dispose?.();
  }, [Painter]);
  return { host, canvas, painter };
}
