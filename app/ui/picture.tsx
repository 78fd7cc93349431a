import { Waves } from 'lucide-react';
import { useState } from 'react';

/** The picture at the top of a card. */
export function CardPicture({ source }: { source: string | undefined }) {
  const [broken, setBroken] = useState<string>();
  return (
    <span className="grid aspect-[8/5] w-full place-items-center overflow-hidden bg-sunken">
      {source && source !== broken ? (
        <img
          src={source}
          alt=""
          loading="lazy"
          className="aspect-[8/5] w-full object-contain"
          onError={() => setBroken(source)}
          // A run without a stored frame has a single clear pixel for a picture.
          onLoad={({ currentTarget }) => currentTarget.naturalWidth === 1 && setBroken(source)}
        />
      ) : (
        <Waves aria-hidden className="size-6 text-faint" />
      )}
    </span>
  );
}
