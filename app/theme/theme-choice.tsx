import { MenuChoice, MenuLabel } from '../ui/menu.tsx';
import { setTheme, useTheme } from './use-theme.ts';

const OPTIONS = [
  { value: 'system', label: 'Follow the system' },
  { value: 'light', label: 'Light' },
  { value: 'dark', label: 'Dark' },
] as const;

/** A part of a menu. */
export function ThemeChoice() {
  return (
    <>
      <MenuLabel>Theme</MenuLabel>
      <MenuChoice value={useTheme()} options={OPTIONS} onChange={setTheme} />
    </>
  );
}
