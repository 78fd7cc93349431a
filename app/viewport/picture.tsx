import { MonitorOff } from 'lucide-react';
import { useEffect, useRef, useState } from 'react';
import type { Display } from '../../domain/view/display.ts';
import { EmptyState } from '../ui/status.tsx';
import { hasWebGl } from './drawing/deck.ts';
import type { Size } from './drawing/pen.ts';
import { FlatPicture } from './flat/flat-picture.tsx';
import type { Subject } from './subject.ts';
import { SurfacePicture } from './surface/surface-picture.tsx';
import { useSize } from './use-size.ts';

export interface Source {
  subject: Subject;
  display: Display;
}

interface PictureProps extends Source {
  /** A run that shares the picture: its interface is drawn, and its field may be subtracted. */
  other?: Source;
  title?: string;
}

export type SceneProps = PictureProps & { size: Size };

/** After this many lost contexts, WebGL counts as absent. */
const MAX_RESTARTS = 8;

export function Picture(props: PictureProps) {
  const box = useRef<HTMLDivElement>(null);
  const size = useSize(box);
  const [restarts, setRestarts] = useState(0);
  useEffect(() => {
    // Phones drop the contexts of tabs in the background.
    const listening = new AbortController();
    const restart = () => setRestarts((count) => count + 1);
    box.current?.addEventListener('webglcontextlost', restart, {
      capture: true,
      signal: listening.signal,
    });
    return () => listening.abort();
  }, []);
  const { scene } = props.display;
  const Scene = scene === 'surface' ? SurfacePicture : FlatPicture;
  const key = [props.subject.id, props.other?.subject.id, scene, restarts].join();
  return (
    <div ref={box} className="relative isolate grid min-h-0 min-w-0 flex-1 place-items-center">
      {scene === 'profile' || (hasWebGl() && restarts <= MAX_RESTARTS) ? (
        size && <Scene key={key} {...props} size={size} />
      ) : (
        <EmptyState icon={MonitorOff} title="This browser has no WebGL">
          The picture needs WebGL 2. Turn on hardware acceleration, or use another browser. Curves,
          parameters, comments and exports work without it.
        </EmptyState>
      )}
    </div>
  );
}
