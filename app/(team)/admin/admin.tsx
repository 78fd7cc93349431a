'use client';

import { useQuery } from '@tanstack/react-query';
import { Download, Lock } from 'lucide-react';
import Link from 'next/link';
import type { Overview } from '../../../domain/api/admin.ts';
import { TokenList } from '../../accounts/token-list.tsx';
import { useMember } from '../../accounts/use-me.ts';
import { api } from '../../api.ts';
import { SettingsCard, SettingsPage } from '../../site/settings.tsx';
import { buttonClass } from '../../ui/button.tsx';
import { formatCount, formatSize, sentence } from '../../ui/format.ts';
import { Loaded } from '../../ui/query-state.tsx';
import { Badge, Callout, EmptyState } from '../../ui/status.tsx';
import { Table } from '../../ui/table.tsx';

const REFRESH_MS = 3000;

export function Admin() {
  const isOwner = useMember().role === 'owner';
  const query = useQuery({
    queryKey: ['overview'],
    queryFn: () => api.getOverview(),
    refetchInterval: REFRESH_MS,
    enabled: isOwner,
  });
  if (!isOwner) return <EmptyState icon={Lock} title="This page is for owners" />;
  return (
    <SettingsPage title="Admin">
      <Loaded query={query}>
        {(overview) => (
          <>
            <Workers {...overview} />
            <Queue {...overview} />
            <Disk {...overview.disk} />
          </>
        )}
      </Loaded>
      <SettingsCard
        title="Worker tokens"
        description={
          <>
            Another machine joins with one of these and{' '}
            <code className="text-xs">phasedeck worker --server URL</code>.
          </>
        }
      >
        <TokenList
          kind="Worker token"
          list={api.listWorkerTokens}
          create={api.createWorkerToken}
          revoke={api.revokeWorkerToken}
        />
      </SettingsCard>
    </SettingsPage>
  );
}

function Workers({ workers, version, mode }: Overview) {
  const rows = workers.map(({ id, name, adapter, maxBufferBytes, slots, runIds }) => ({
    key: id,
    cells: [
      name,
      <span className="flex items-center gap-2">
        {adapter.name}
        <Badge tone={adapter.software ? 'warning' : 'success'}>
          {adapter.software ? 'Software' : 'GPU'}
        </Badge>
      </span>,
      formatSize(maxBufferBytes),
      slots > 0 ? `${runIds.length} of ${slots}` : 'None: it replays and exports',
    ],
  }));
  return (
    <SettingsCard
      title="Workers"
      description={`Phasedeck ${version}, ${mode === 'cluster' ? 'as a cluster' : 'on one machine'}.`}
    >
      {rows.length > 0 ? (
        <Table
          label="Workers"
          stacks
          headings={['Worker', 'Adapter', 'Largest buffer', 'Slots in use']}
          rows={rows}
        />
      ) : (
        <Callout tone="warning">No worker is connected, so runs wait in the queue.</Callout>
      )}
    </SettingsCard>
  );
}

function Queue({ running, queue }: Overview) {
  const rows = [...running, ...queue].map((run, index) => ({
    key: run.runId,
    cells: [
      <Link href={`/s/${run.sessionId}?run=${run.runId}`} prefetch={false} className="link">
        {run.sessionTitle}
      </Link>,
      run.runName,
      formatCount(run.step),
      index < running.length ? (
        <Badge tone="success">Running</Badge>
      ) : (
        <span className="flex items-center gap-2 text-muted">
          <Badge tone="warning">Queued, number {index - running.length + 1}</Badge>
          {run.reason && sentence(run.reason)}
        </span>
      ),
    ],
  }));
  return (
    <SettingsCard
      title="Queue"
      description={
        <>
          Runs beyond the workers' slots, or beyond a{' '}
          <Link href="/members" className="link">
            member's limits
          </Link>
          , wait their turn.
        </>
      }
    >
      {rows.length > 0 ? (
        <Table label="Runs" stacks headings={['Session', 'Run', 'Step', 'Status']} rows={rows} />
      ) : (
        <p>Nothing is running or waiting.</p>
      )}
    </SettingsCard>
  );
}

function Disk({ freeBytes, totalBytes, budgetBytes, used }: Overview['disk']) {
  const figures = [
    ...used.map(({ title, bytes }) => [title, formatSize(bytes)]),
    ['Free on the disk', `${formatSize(freeBytes)} of ${formatSize(totalBytes)}`],
  ];
  return (
    <SettingsCard
      title="Disk"
      description={`Frames and checkpoints thin out past ${formatSize(budgetBytes)}. Specs, edits and samples never do.`}
    >
      <dl className="mb-5 flex flex-wrap gap-x-10 gap-y-3">
        {figures.map(([title, size]) => (
          <div key={title}>
            <dt className="text-xs text-muted">{title}</dt>
            <dd className="text-base font-semibold tabular-nums">{size}</dd>
          </div>
        ))}
      </dl>
      <a download href={api.url.downloadBackup({})} className={buttonClass()}>
        <Download aria-hidden className="size-3.5" />
        Download a backup
      </a>
    </SettingsCard>
  );
}
