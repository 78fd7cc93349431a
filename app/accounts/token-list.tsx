import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import type { ApiToken } from '../../domain/api/accounts.ts';
import { MAX_NAME_LENGTH } from '../../domain/api/limits.ts';
import { ActionForm } from '../ui/action-form.tsx';
import { Button } from '../ui/button.tsx';
import { expiryAfter, ExpiryField } from '../ui/expiry-field.tsx';
import { Field, Input } from '../ui/input.tsx';
import { Loaded } from '../ui/query-state.tsx';
import { Secret } from '../ui/secret.tsx';
import { Table } from '../ui/table.tsx';
import { RelativeTime } from '../ui/time.tsx';
import { useAction } from '../ui/use-action.ts';

interface TokenListProps {
  /** Such as "API token". */
  kind: string;
  list(): Promise<{ tokens: ApiToken[] }>;
  create(token: { name: string; expiresAt?: string }): Promise<{ id: string; token: string }>;
  revoke(token: { tokenId: string }): Promise<unknown>;
}

export function TokenList({ kind, list, create, revoke }: TokenListProps) {
  const query = useQuery({ queryKey: [kind], queryFn: () => list() });
  const [issued, setIssued] = useState<{ id: string; token: string }>();
  const revocation = useAction((tokenId: string) => revoke({ tokenId }), kind);

  async function issue({ name, hours }: Record<string, string>) {
    setIssued(await create({ name, expiresAt: expiryAfter(hours) }));
    await query.refetch();
  }

  const rowOf = ({ id, name, createdAt, expiresAt }: ApiToken) => ({
    key: id,
    cells: [
      name,
      <RelativeTime time={createdAt} />,
      expiresAt ? <RelativeTime time={expiresAt} /> : 'Never',
      <Button size="small" aria-label={`Revoke ${name}`} onClick={() => revocation.mutate(id)}>
        Revoke
      </Button>,
    ],
  });

  return (
    <>
      <ActionForm layout="row" submit="Make a token" action={issue}>
        <Field label="Token name" className="grow basis-48">
          <Input name="name" required maxLength={MAX_NAME_LENGTH} autoComplete="off" />
        </Field>
        <ExpiryField className="w-36" />
      </ActionForm>
      {issued && query.data?.tokens.some(({ id }) => id === issued.id) && (
        <Secret label={`New ${kind}`} value={issued.token}>
          Copy it now: it is not shown again.
        </Secret>
      )}
      <Loaded query={query}>
        {({ tokens }) =>
          tokens.length > 0 && (
            <div className="mt-5">
              <Table
                label={`${kind}s`}
                headings={['Name', 'Made', 'Expires', '']}
                rows={tokens.map(rowOf)}
              />
            </div>
          )
        }
      </Loaded>
    </>
  );
}
