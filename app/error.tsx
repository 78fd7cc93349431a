'use client';

import { CardPage } from './site/card-page.tsx';
import { Button } from './ui/button.tsx';

export default function ErrorPage({ error }: { error: Error }) {
  return (
    <CardPage
      title="This page has stopped working"
      description="Runs live on the server, so they go on and nothing is lost."
    >
      <pre className="mb-4 rounded-md bg-sunken p-2 text-xs break-words whitespace-pre-wrap">
        {error.message}
      </pre>
      <Button variant="primary" onClick={() => location.reload()}>
        Reload
      </Button>
    </CardPage>
  );
}
