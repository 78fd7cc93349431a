import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { Search } from 'lucide-react';
import { useDeferredValue, useState } from 'react';
import { MAX_TITLE_LENGTH } from '../../domain/api/limits.ts';
import { SESSIONS_PER_PAGE } from '../../domain/api/sessions.ts';
import { api } from '../api.ts';
import { Button } from '../ui/button.tsx';
import { Input } from '../ui/input.tsx';
import { Loaded } from '../ui/query-state.tsx';
import { Segmented } from '../ui/segmented.tsx';
import { CARD_GRID } from './card.ts';
import { ImportButton } from './import-button.tsx';
import { SessionCard } from './session-card.tsx';

const REFRESH_MS = 4000;
/** Few enough to keep the presets in reach. */
const SHOWN_AT_FIRST = 10;
const SHELVES = [
  { value: 'active', label: 'Active' },
  { value: 'archived', label: 'Archived' },
] as const;

function emptyText(search: string, archived: boolean): string {
  if (search) return `No ${archived ? 'archived ' : ''}session matches “${search}”.`;
  if (archived) return 'No session is archived.';
  return 'No sessions yet. Pick a preset below, or import a spec, a bundle or a mesh.';
}

export function SessionList() {
  const [typed, setTyped] = useState('');
  const [shelf, setShelf] = useState<'active' | 'archived'>('active');
  const [showAll, setShowAll] = useState(false);
  const search = useDeferredValue(typed.trim());
  const archived = shelf === 'archived';
  const query = useInfiniteQuery({
    queryKey: ['sessions', search, archived],
    queryFn: ({ pageParam: offset, signal }) =>
      api.listSessions({ search, archived, offset }, { signal }),
    initialPageParam: 0,
    getNextPageParam: ({ more }, pages) => (more ? pages.length * SESSIONS_PER_PAGE : undefined),
    select: ({ pages }) => pages.flatMap((page) => page.sessions),
    placeholderData: keepPreviousData,
    refetchInterval: REFRESH_MS,
  });
  const isCut = !showAll && (query.data?.length ?? 0) > SHOWN_AT_FIRST;

  return (
    <section aria-labelledby="sessions">
      <div className="mb-4 flex flex-wrap items-center gap-3">
        <h1 id="sessions" className="text-xl font-semibold tracking-tight">
          Sessions
        </h1>
        <Segmented
          label="Sessions shown"
          value={shelf}
          options={SHELVES}
          onChange={(it) => setShelf(it)}
        />
        <div className="ml-auto flex gap-2 max-sm:w-full">
          <div className="relative flex-1">
            <Search aria-hidden className="absolute top-2.25 left-2.5 size-3.5 text-muted" />
            <Input
              type="search"
              aria-label="Search sessions"
              placeholder="Search"
              maxLength={MAX_TITLE_LENGTH}
              className="w-full pl-8! sm:w-56"
              value={typed}
              onChange={(event) => setTyped(event.target.value)}
            />
          </div>
          <ImportButton />
        </div>
      </div>
      <Loaded query={query}>
        {(sessions) =>
          sessions.length === 0 ? (
            <p className="rounded-lg border border-dashed border-line-strong p-6 text-center break-words text-muted">
              {emptyText(search, archived)}
            </p>
          ) : (
            <ul className={CARD_GRID}>
              {sessions.slice(0, isCut ? SHOWN_AT_FIRST : undefined).map((session) => (
                <li key={session.id}>
                  <SessionCard session={session} />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      {(isCut || query.hasNextPage) && (
        <Button
          className="mt-4"
          busy={query.isFetchingNextPage}
          onClick={() => (isCut ? setShowAll(true) : query.fetchNextPage())}
        >
          Show more
        </Button>
      )}
    </section>
  );
}
