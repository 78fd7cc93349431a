import { useCallback, useState } from 'react';
import type { Size } from './drawing/pen.ts';

/** A ref for an element, and its size while it has one. */
export function useSize() {
  const [size, setSize] = useState<Size>();
  const ref = useCallback((element: HTMLElement) => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [contentRect.width, contentRect.height].map(Math.floor);
      if (width > 0 && height > 0) setSize({ width, height });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, []);
  return [ref as (element: HTMLElement | null) => void, size] as const;
}
