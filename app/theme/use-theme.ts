import { useSyncExternalStore } from 'react';
import { parseTheme, THEME_COOKIE, type Theme } from './theme.ts';

const YEAR_IN_SECONDS = 365 * 24 * 3600;
const prefersDark = () => matchMedia('(prefers-color-scheme: dark)');
const chosenTheme = () => parseTheme(document.documentElement.dataset.theme);

function subscribe(onChange: () => void): () => void {
  const media = prefersDark();
  const observer = new MutationObserver(onChange);
  observer.observe(document.documentElement, { attributeFilter: ['data-theme'] });
  media.addEventListener('change', onChange);
  return () => {
    observer.disconnect();
    media.removeEventListener('change', onChange);
  };
}

function colorScheme(): 'light' | 'dark' {
  const theme = chosenTheme();
  if (theme !== 'system') return theme;
  return prefersDark().matches ? 'dark' : 'light';
}

export function setTheme(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
  document.cookie = `${THEME_COOKIE}=${theme}; path=/; max-age=${YEAR_IN_SECONDS}; samesite=lax`;
}

export function useTheme(): Theme {
  return useSyncExternalStore(subscribe, chosenTheme, () => 'system');
}

/** The colours in effect. A canvas redraws when this changes. */
export function useColorScheme(): 'light' | 'dark' {
  return useSyncExternalStore(subscribe, colorScheme, () => 'light');
}

/** A colour token of globals.css, such as `ink`, as CSS hex. */
export function themeColor(token: string): string {
  const hex = getComputedStyle(document.documentElement).getPropertyValue(`--color-${token}`);
  // The minifier shortens #ffffff to #fff.
  return hex.trim().replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
}
