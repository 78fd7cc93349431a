'use client';

import { QueryClient, QueryClientProvider } from '@tanstack/react-query';
import { Tooltip } from 'radix-ui';
import { useState, type ReactNode } from 'react';
import { isRefusal } from './api.ts';
import { Toaster } from './ui/toast.tsx';

const MAX_RETRIES = 2;

function createQueryClient(): QueryClient {
  // The server is often on this machine, and then reachable while the browser is "offline".
  const networkMode = 'always';
  const retry = (failures: number, error: Error) => failures < MAX_RETRIES && !isRefusal(error);
  return new QueryClient({
    defaultOptions: { queries: { networkMode, retry }, mutations: { networkMode } },
  });
}

export function Providers({ children }: { children: ReactNode }) {
  const [queries] = useState(createQueryClient);
  return (
    <QueryClientProvider client={queries}>
      <Tooltip.Provider delayDuration={400}>
        {children}
        <Toaster />
      </Tooltip.Provider>
    </QueryClientProvider>
  );
}
