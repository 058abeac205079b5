import { createElement, type ReactElement, type ReactNode, useEffect, useMemo } from 'react';
import { restore } from '../../state/store/restore';
import { Handover } from './handover';
import { ScopeContext, useScope } from './scope';

/** Props of {@link HydrateStore}. */
export interface HydrateStoreProps {
  /** What `store.extract()` gave on the server. */
  readonly from: string;
  readonly children?: ReactNode;
}

/**
 * Adds a server's data to the provider's store before its children render. A server component can
 * render it.
 */
export function HydrateStore({ from, children }: HydrateStoreProps): ReactElement {
  const { store, cache, handover: outer } = useScope('HydrateStore');
  const { hub } = store;
  // Not on `cache`: what `clear` has removed must not come back.
  const texts = useMemo(() => {
    restore(hub.cache, from);
    hub.restored();
    // React forbids telling mounted components during a render.
    queueMicrotask(() => hub.flush());
    return [from];
  }, [hub, from]);
  const handover = useMemo(
    () => new Handover(hub, [...(outer?.texts ?? []), ...texts]),
    [hub, outer, texts],
  );
  useEffect(() => void (handover.isMounted = true), [handover]);
  const value = useMemo(() => ({ store, cache, handover }), [store, cache, handover]);
  return createElement(ScopeContext.Provider, { value }, children);
}
