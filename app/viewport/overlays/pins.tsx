import { MessageSquare } from 'lucide-react';
import { shows } from '../../../domain/view/view.ts';
import { Tooltip } from '../../ui/tooltip.tsx';
import { useStage } from '../stage-context.ts';
import { useViewStore } from '../view-store.ts';
import { placedAt, type Locate } from './place.ts';

/** Open threads. A resolved one shows only at its own step. */
export function Pins({ runId, locate }: { runId: string; locate: Locate }) {
  const stage = useStage();
  const visible = useViewStore(({ view }) => shows(view, 'comments'));
  const step = useViewStore(({ view }) => view.step);
  if (!visible || runId !== stage.runId) return null;
  return stage.pins.map((pin) => {
    const pixel = pin.point && locate(pin.point);
    if (!pixel || (pin.resolved && pin.step !== step)) return null;
    return (
      <Tooltip key={pin.id} content={pin.label}>
        <button
          type="button"
          aria-label={`Comment: ${pin.label}`}
          aria-current={pin.step === step}
          style={placedAt(pixel)}
          className="absolute grid size-6 -translate-y-full place-items-center rounded-full rounded-bl-none border border-black/40 bg-white text-black shadow-sm aria-[current=true]:bg-accent aria-[current=true]:text-on-accent"
          onClick={() => stage.onOpenPin(pin.id)}
        >
          <MessageSquare aria-hidden className="size-3" />
        </button>
      </Tooltip>
    );
  });
}
