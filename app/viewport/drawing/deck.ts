import { Deck, type View } from '@deck.gl/core';
import type { Box } from '../../../domain/view/projection.ts';
import { toastError } from '../../ui/toast.tsx';

let supported: boolean | undefined;

function release(context?: WebGL2RenderingContext | null): void {
  context?.getExtension('WEBGL_lose_context')?.loseContext();
}

export function hasWebGl(): boolean {
  if (supported === undefined) {
    const context = document.createElement('canvas').getContext('webgl2');
    release(context);
    supported = Boolean(context);
  }
  return supported;
}

export function placeDeck(parent: HTMLElement, { x, y, width, height }: Box): void {
  parent.style.cssText = `left: ${x}px; top: ${y}px; width: ${width}px; height: ${height}px`;
}

export class PromptDeck<SceneView extends View> extends Deck<SceneView> {
  /** Draws in this task, which keeps the next animation frame's short. */
  drawNow(): void {
    this.layerManager?.updateLayers();
    this.redraw();
  }
}

/** A deck that only draws: gestures are handled above it, where tools can take them. */
export function createDeck<SceneView extends View>(
  parent: HTMLDivElement,
  views: SceneView,
  { antialias }: { antialias: boolean },
): PromptDeck<SceneView> {
  return new PromptDeck({
    parent,
    views,
    controller: false,
    style: { pointerEvents: 'none' },
    // The drawing is kept so that the picture can be saved.
    deviceProps: { webgl: { antialias, preserveDrawingBuffer: true } },
    onError: toastError,
  });
}

/** A browser allows few WebGL contexts, and would keep this one until it is collected. */
export function disposeDeck(deck: Pick<Deck, 'getCanvas' | 'finalize'>): void {
  const canvas = deck.getCanvas();
  deck.finalize();
  release(canvas?.getContext('webgl2'));
}
