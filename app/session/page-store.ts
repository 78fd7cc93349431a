import { create } from 'zustand';

type PanelTab = 'parameters' | 'comments' | 'history';

type OpenDialog =
  | { name: 'fork'; step: number }
  | {
      name:
        | 'share'
        | 'sweep'
        | 'shortcuts'
        | 'run-to'
        | 'add-run'
        | 'rename-run'
        | 'delete-run'
        | 'your-name';
    };

interface PageState {
  tab: PanelTab;
  dialog?: OpenDialog;
}

export const usePage = create<PageState>(() => ({ tab: 'parameters' }));

export const openTab = (tab: PanelTab) => usePage.setState({ tab });
export const openDialog = (dialog: OpenDialog) => usePage.setState({ dialog });
export const closeDialog = () => usePage.setState({ dialog: undefined });
export const resetPage = () => usePage.setState(usePage.getInitialState(), true);
