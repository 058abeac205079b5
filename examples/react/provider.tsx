import { type ReactNode, useEffect, useState } from 'react';
import { Executor, trustedDocuments } from 'snugql';
import { mountDevtools } from 'snugql/devtools';
import { StoreProvider } from 'snugql/react';
import { Store } from 'snugql/store';
import { schema } from './model';

// A build sends only hashes. In development, an edited operation needs no new manifest.
const client = import.meta.env.PROD ? trustedDocuments() : undefined;

const makeStore = () =>
  new Store(schema, new Executor({ client }), { maxAge: 60_000, refetchOn: ['focus', 'online'] });

export function Provider({ children }: { children: ReactNode }) {
  const [store] = useState(makeStore);
  // A production build has none of the panel's code.
  useEffect(() => (import.meta.env.DEV ? mountDevtools(store) : undefined), [store]);
  return <StoreProvider store={store}>{children}</StoreProvider>;
}
