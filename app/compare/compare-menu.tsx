import { Columns2 } from 'lucide-react';
import { useRunNames } from '../live/runs.ts';
import { Button } from '../ui/button.tsx';
import { Menu, MenuChoice, MenuLabel } from '../ui/menu.tsx';
import { useStage } from '../viewport/stage-context.ts';
import { changeView, useView } from '../viewport/view-store.ts';

export function CompareMenu() {
  const { runId } = useStage();
  const compare = useView('compare');
  const others = useRunNames().filter(({ id }) => id !== runId);
  if (others.length === 0) return null;
  return (
    <Menu
      trigger={
        <Button icon={Columns2} size="small">
          <span className="max-sm:sr-only">Compare</span>
        </Button>
      }
    >
      <MenuLabel>Compare with</MenuLabel>
      <MenuChoice
        value={compare ?? ''}
        options={others.map(({ id, name }) => ({ value: id, label: name }))}
        onChange={(id) => changeView({ compare: id })}
      />
    </Menu>
  );
}
