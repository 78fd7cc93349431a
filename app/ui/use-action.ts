import { useMutation, useQueryClient } from '@tanstack/react-query';
import { toastError } from './toast.tsx';

/** Fetches again every query whose key starts with `name`. */
export function useRefresh(name: string): () => Promise<void> {
  const queries = useQueryClient();
  return () => queries.invalidateQueries({ queryKey: [name] });
}

/** A request made by one click: a failure becomes a toast, and a success refreshes `changes`. */
export function useAction<Input = void>(
  request: (input: Input) => Promise<unknown>,
  changes?: string,
) {
  const queries = useQueryClient();
  return useMutation({
    mutationFn: (input: Input) => request(input),
    onSuccess: () => changes && queries.invalidateQueries({ queryKey: [changes] }),
    onError: toastError,
  });
}
