import type { RunStatus } from '../../domain/runs.ts';
import { Badge, type Tone } from '../ui/status.tsx';

const LOOKS: Record<RunStatus, { label: string; tone: Tone }> = {
  queued: { label: 'Queued', tone: 'warning' },
  running: { label: 'Running', tone: 'success' },
  paused: { label: 'Paused', tone: 'neutral' },
  finished: { label: 'Finished', tone: 'info' },
  failed: { label: 'Failed', tone: 'danger' },
};

export function StatusBadge({ status }: { status: RunStatus }) {
  const { label, tone } = LOOKS[status];
  return (
    <Badge tone={tone}>
      {status === 'running' && <span className="size-1.5 rounded-full bg-current" />}
      {label}
    </Badge>
  );
}
