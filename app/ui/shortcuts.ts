import { useEffect, useEffectEvent } from 'react';
import { create } from 'zustand';

interface Shortcut {
  /** A `KeyboardEvent.key`. Capitals need Shift. */
  key: string;
  group: string;
  title: string;
}

/** The shortcuts that are active now, for the sheet that lists them. */
export const useShortcuts = create<Shortcut[]>(() => []);

const TAKES_EVERY_KEY = 'input, textarea, select, [role=dialog], [role=menu]';
const TAKES_NAVIGATION_KEYS = 'button, a, summary, [role=slider], [role=tabpanel]';

function belongsToFocus({ target, key }: KeyboardEvent): boolean {
  if (!(target instanceof Element)) return false;
  const navigates = key === ' ' || (key.length > 1 && key !== 'Escape');
  return (
    Boolean(target.closest(TAKES_EVERY_KEY)) || (navigates && target.matches(TAKES_NAVIGATION_KEYS))
  );
}

/** Binds a key for the whole page and lists it in the shortcut sheet. */
export function useShortcut({ key, group, title }: Shortcut, action: () => void, enabled = true) {
  const act = useEffectEvent(action);
  useEffect(() => {
    if (!enabled) return;
    const shortcut = { key, group, title };
    function onKeyDown(event: KeyboardEvent) {
      const modified = event.ctrlKey || event.metaKey || event.altKey;
      if (event.key !== key || modified || event.defaultPrevented || belongsToFocus(event)) return;
      event.preventDefault();
      act();
    }
    addEventListener('keydown', onKeyDown);
    useShortcuts.setState((all) => [...all, shortcut], true);
    return () => {
      removeEventListener('keydown', onKeyDown);
      useShortcuts.setState((all) => all.filter((it) => it !== shortcut), true);
    };
  }, [key, group, title, enabled]);
}
