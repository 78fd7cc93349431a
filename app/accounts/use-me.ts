import { useQuery } from '@tanstack/react-query';
import type { Member } from '../../domain/api/accounts.ts';
import { api } from '../api.ts';

export function useMe() {
  return useQuery({ queryKey: ['me'], queryFn: () => api.getMe(), staleTime: 10_000 });
}

/** For pages under the team layout, which shows them to members only. */
export function useMember(): Member {
  return useMe().data!.member!;
}
