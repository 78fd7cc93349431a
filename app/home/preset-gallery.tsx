import { LoaderCircle, Snail } from 'lucide-react';
import type { Preset } from '../../domain/models/definition.ts';
import { MODELS } from '../../domain/models/registry.ts';
import type { GridSpec } from '../../domain/spec/grid.ts';
import { api } from '../api.ts';
import { buttonClass } from '../ui/button.tsx';
import { CardPicture } from '../ui/picture.tsx';
import { Badge } from '../ui/status.tsx';
import { useAction } from '../ui/use-action.ts';
import { CARD, CARD_GRID, CARD_TITLE } from './card.ts';
import { useOpenSession } from './use-open-session.ts';

export function PresetGallery() {
  const open = useOpenSession();
  const start = useAction((preset: string) => api.createSession({ preset }).then(open));
  const starting = start.isPending || start.isSuccess ? start.variables : undefined;
  return (
    <section aria-labelledby="presets">
      <h2 id="presets" className="text-xl font-semibold tracking-tight">
        Start from a preset
      </h2>
      <p className="mt-1 text-muted">
        Each opens as a new session, paused, with every value yours to change.
      </p>
      <nav aria-label="Models" className="mt-3 flex flex-wrap gap-2">
        {MODELS.map(({ id, title }) => (
          <a key={id} href={`#${id}`} className={buttonClass({ size: 'small' })}>
            {title}
          </a>
        ))}
      </nav>
      {MODELS.map((model) => (
        <section key={model.id} id={model.id} aria-label={model.title} className="pt-7">
          <h3 className="text-base font-semibold">{model.title}</h3>
          <p className="mb-3 text-muted">{model.summary}</p>
          <ul className={CARD_GRID}>
            {model.presets.map((preset) => (
              <li key={preset.name}>
                <PresetCard
                  preset={preset}
                  busy={starting === preset.name}
                  onStart={() => starting || start.mutate(preset.name)}
                />
              </li>
            ))}
          </ul>
        </section>
      ))}
    </section>
  );
}

function PresetCard({ preset, busy, onStart }: { preset: Preset; busy: boolean; onStart(): void }) {
  const grid = preset.spec.grid as GridSpec | undefined;
  return (
    <div className={CARD}>
      <CardPicture source={`/presets/${preset.name}.webp`} />
      <div className="flex flex-1 flex-col gap-1 p-3">
        <button type="button" data-opens={preset.name} className={CARD_TITLE} onClick={onStart}>
          {preset.title}
        </button>
        <p className="text-xs leading-[1.125rem] text-muted">{preset.description}</p>
        <p className="mt-auto pt-1 text-xs text-muted tabular-nums">{grid?.cells.join(' × ')}</p>
      </div>
      {preset.slow && (
        <span className="pointer-events-none absolute top-2 left-2 flex">
          <Badge tone="warning">
            <Snail aria-hidden className="size-3.5" />
            Slow without a GPU
          </Badge>
        </span>
      )}
      {busy && (
        <span
          role="status"
          aria-label="Opening"
          className="absolute inset-0 grid place-items-center bg-surface/70"
        >
          <LoaderCircle aria-hidden className="size-6 animate-spin text-accent" />
        </span>
      )}
    </div>
  );
}
