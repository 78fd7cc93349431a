import 'katex/dist/katex.min.css';
import katex from 'katex';
import { useLayoutEffect, useRef } from 'react';

/** Typesets TeX from a model's own description. */
export function Tex({ source, block }: { source: string; block?: boolean }) {
  const element = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const text = block ? `\\displaystyle ${source}` : source;
    katex.render(text, element.current!, { throwOnError: false, strict: false });
  }, [source, block]);
  return <span ref={element} className={block ? 'block py-1.5' : undefined} />;
}
