import { Eye, Lock } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Peer } from '../../domain/protocol.ts';
import { api } from '../api.ts';
import { useConnection } from '../live/connection.ts';
import { useFromOthers, usePeople } from '../live/presence.ts';
import { useRunNames } from '../live/runs.ts';
import { useScope } from '../session/scope.ts';
import { Avatar } from '../ui/avatar.tsx';
import { Button } from '../ui/button.tsx';
import { Popover } from '../ui/popover.tsx';
import { useAction } from '../ui/use-action.ts';
import { follow } from './following.ts';
import { useSoleControl } from './use-sole-control.ts';

const MAX_AVATARS = 3;
const SOLE_CONTROL_MINUTES = 30;

/** One entry per person, however many tabs they have open. */
function onePerPerson(peers: Peer[]) {
  const firsts = peers.filter(
    (it, index) => peers.findIndex((other) => other.personId === it.personId) === index,
  );
  return firsts.map(({ presence: { runId, following }, ...peer }) => ({
    ...peer,
    runId,
    following,
  }));
}

/** Who is here. */
export function People() {
  const { session } = useScope();
  const you = useConnection((it) => it.you);
  const others = useFromOthers((peers) =>
    onePerPerson(peers.filter((it) => it.personId !== you?.personId)),
  );
  const followed = usePeople(({ own }) => own.following);
  const runs = useRunNames();
  if (!you) return null;

  const everyone = [...others, you];
  const trigger = (
    <button
      type="button"
      aria-label={`Here now: ${everyone.map(({ name }) => name).join(', ')}`}
      className="flex items-center -space-x-1 rounded-full *:ring-2 *:ring-surface"
    >
      {everyone.slice(0, MAX_AVATARS).map(({ id, name }) => (
        <Avatar key={id} name={name} />
      ))}
      {everyone.length > MAX_AVATARS && (
        <span
          aria-hidden
          className="grid h-7 min-w-7 place-items-center rounded-full bg-sunken px-1 text-[11px] font-semibold"
        >
          +{everyone.length - MAX_AVATARS}
        </span>
      )}
    </button>
  );
  return (
    <Popover trigger={trigger} label="Here now" align="end" className="w-80">
      <ul className="flex flex-col gap-2.5">
        <Person name={you.name} details={[you.role, 'you']} />
        {others.map(({ id, name, role, runId, following }) => (
          <Person
            key={id}
            name={name}
            details={[
              role,
              runs.length > 1 && runs.find((run) => run.id === runId)?.name,
              following === you.id && 'following you',
            ]}
          >
            <Button
              size="small"
              icon={Eye}
              aria-label={`Follow ${name}`}
              aria-pressed={followed === id}
              disabled={following === you.id}
              onClick={() => follow(followed === id ? null : id)}
            >
              Follow
            </Button>
          </Person>
        ))}
      </ul>
      {session.role === 'owner' && <TakeControl />}
    </Popover>
  );
}

interface PersonProps {
  name: string;
  details: (string | false | undefined)[];
  children?: ReactNode;
}

function Person({ name, details, children }: PersonProps) {
  return (
    <li className="flex items-center gap-2.5">
      <Avatar name={name} />
      <div className="min-w-0 flex-1">
        <p className="truncate font-medium">{name}</p>
        <p className="truncate text-xs text-muted first-letter:uppercase">
          {details.filter(Boolean).join(' · ')}
        </p>
      </div>
      {children}
    </li>
  );
}

function TakeControl() {
  const sessionId = useScope().session.id;
  const { soleControl } = useSoleControl();
  const take = useAction(() => api.takeControl({ sessionId, minutes: SOLE_CONTROL_MINUTES }));
  if (soleControl) return null;
  return (
    <div className="-mx-3 mt-3 border-t px-3 pt-3">
      <Button size="small" icon={Lock} busy={take.isPending} onClick={() => take.mutate()}>
        Take sole control
      </Button>
      <p className="mt-1.5 text-xs text-muted">
        For up to {SOLE_CONTROL_MINUTES} minutes, the others can only watch and comment.
      </p>
    </div>
  );
}
