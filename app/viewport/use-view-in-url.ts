import { useEffect, useState } from 'react';
import { messageOf } from '../../domain/errors.ts';
import { decodeView, encodeView, VIEW_PARAMETERS } from '../../domain/view/url.ts';
import { chooseTool, currentView, PAN_TOOL, replaceView, useViewStore } from './view-store.ts';

/** Browsers limit how often a page may rewrite its address. */
const WRITE_DELAY_MS = 400;

function writeAddress(): void {
  const others = new URLSearchParams(location.search);
  for (const name of VIEW_PARAMETERS) others.delete(name);
  const query = [others.toString(), encodeView(currentView())].filter(Boolean).join('&');
  history.replaceState(null, '', `${location.pathname}${query && `?${query}`}${location.hash}`);
}

/** Loads the view from the address, then keeps the address up to date. */
export function useViewInUrl(): { ready: boolean; problem?: string } {
  const [state, setState] = useState<{ ready: boolean; problem?: string }>({ ready: false });
  useEffect(() => {
    chooseTool(PAN_TOOL);
    try {
      replaceView(decodeView(location.search));
      setState({ ready: true });
    } catch (error) {
      replaceView({});
      setState({ ready: true, problem: messageOf(error) });
    }
    let timer: ReturnType<typeof setTimeout> | undefined;
    const unsubscribe = useViewStore.subscribe(({ view }, before) => {
      if (view === before.view) return;
      clearTimeout(timer);
      timer = setTimeout(writeAddress, WRITE_DELAY_MS);
    });
    return () => {
      clearTimeout(timer);
      unsubscribe();
    };
  }, []);
  return state;
}
