import { createContext, useContext } from 'react';
import { UsageError } from '../../core/http/errors';
import type { Cache } from '../../state/store/cache';
import type { Store } from '../../state/store/store';
import type { Handover } from './handover';

/** What the providers above a component give its hooks. */
export interface Scope {
  readonly store: Store;
  /** `clear` replaces the cache. A hook must then forget whatever it has kept. */
  readonly cache: Cache;
  readonly handover?: Handover;
}

export const ScopeContext = /* @__PURE__ */ createContext<Scope | undefined>(undefined);

export function useScope(caller: string): Scope {
  const scope = useContext(ScopeContext);
  if (!scope) throw new UsageError(`${caller} needs a <StoreProvider store={store}> above it.`);
  return scope;
}
