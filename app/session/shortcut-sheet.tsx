import { Dialog } from '../ui/dialog.tsx';
import { useShortcuts } from '../ui/shortcuts.ts';
import { closeDialog } from './page-store.ts';

const KEY_NAMES: Record<string, string> = { ' ': 'Space', Escape: 'Esc' };

function keyName(key: string): string {
  if (/^[A-Z]$/.test(key)) return `Shift ${key}`;
  return KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key);
}

export function ShortcutSheet() {
  const shortcuts = useShortcuts();
  const groups = [...new Set(shortcuts.map(({ group }) => group))].sort();
  return (
    <Dialog
      wide
      title="Keyboard shortcuts"
      description="They work wherever you are not typing."
      onClose={closeDialog}
    >
      <div className="gap-10 sm:columns-2">
        {groups.map((group) => (
          <section key={group} className="mb-4 break-inside-avoid">
            <h3 className="mb-1 font-semibold">{group}</h3>
            <dl>
              {shortcuts
                .filter((it) => it.group === group)
                .map(({ key, title }) => (
                  <div key={key} className="flex items-center justify-between gap-4 py-1">
                    <dt className="text-muted">{title}</dt>
                    <dd>
                      <kbd className="inline-block min-w-6 rounded-sm border bg-page px-1.5 text-center font-sans text-xs leading-5 whitespace-nowrap">
                        {keyName(key)}
                      </kbd>
                    </dd>
                  </div>
                ))}
            </dl>
          </section>
        ))}
      </div>
    </Dialog>
  );
}
