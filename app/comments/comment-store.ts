import { create } from 'zustand';
import { openTab } from '../session/page-store.ts';

interface Anchor {
  runId: string;
  step: number;
  point?: number[];
}

interface CommentState {
  /** The new thread being written, which outlasts a look at another tab. */
  text: string;
  anchor?: Anchor;
  wantsFocus: boolean;
  /** The thread that was last gone to. */
  selected?: string;
}

export const useComments = create<CommentState>(() => ({ text: '', wantsFocus: false }));

export const resetComments = () => useComments.setState(useComments.getInitialState(), true);

export function startComment(anchor = useComments.getState().anchor): void {
  useComments.setState({ anchor, wantsFocus: true });
  openTab('comments');
}

export function openThread(selected: string): void {
  useComments.setState({ selected });
  openTab('comments');
}
