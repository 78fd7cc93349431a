import { create } from 'zustand';
import type { View } from '../../domain/view/view.ts';

/** What a press on the picture does. */
export type Tool =
  | { kind: 'pan' }
  | { kind: 'comment' }
  | { kind: 'brush'; name: string }
  | { kind: 'placer'; name: string };

export const PAN_TOOL: Tool = { kind: 'pan' };

interface ViewState {
  view: View;
  /** False if the view came from a link or from a person being followed. */
  changedByUser: boolean;
  tool: Tool;
  /** As a fraction of the domain's longest side. */
  brushRadius: number;
}

/** The view changes with every pan: components select single values from it, never the whole. */
export const useViewStore = create<ViewState>(() => ({
  view: {},
  changedByUser: false,
  tool: PAN_TOOL,
  brushRadius: 0.04,
}));

export function useView<Key extends keyof View>(key: Key): View[Key] {
  return useViewStore(({ view }) => view[key]);
}

export const currentView = () => useViewStore.getState().view;

/** `undefined` returns a value to its default. */
export function changeView(change: View): void {
  useViewStore.setState(({ view }) => ({ view: { ...view, ...change }, changedByUser: true }));
}

export const resetCamera = () => changeView({ camera: undefined, orbit: undefined });

export function replaceView(view: View): void {
  useViewStore.setState({ view, changedByUser: false });
}

/** How two compared runs are shown. */
export type Layout = 'beside' | 'overlay' | 'difference';

const layoutOf = ({ difference, overlay }: View): Layout =>
  difference ? 'difference' : overlay ? 'overlay' : 'beside';

export const useLayout = () => useViewStore(({ view }) => layoutOf(view));

export function chooseLayout(layout: Layout): void {
  const before = layoutOf(currentView());
  if (layout === before) return;
  changeView({
    overlay: layout === 'overlay' || undefined,
    difference: layout === 'difference' || undefined,
    // A difference has another scale than its field, so the colours start afresh.
    ...([layout, before].includes('difference') && { colours: undefined, range: undefined }),
  });
}

export function chooseTool(tool: Tool): void {
  useViewStore.setState({ tool });
}
