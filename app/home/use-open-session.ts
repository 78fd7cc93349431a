import { useRouter } from 'next/navigation';

/** Goes to a session that has just been made. */
export function useOpenSession(): (session: { id: string }) => void {
  const router = useRouter();
  return ({ id }) => router.push(`/s/${id}`);
}
