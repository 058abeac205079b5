import {
  createElement,
  type ReactElement,
  type ReactNode,
  useEffect,
  useMemo,
  useRef,
} from 'react';
import { LoadError } from '../../core/http/load-errors';
import { Handover } from './handover';
import { ScopeContext, useScope } from './scope';

/** Props of {@link HydrateStore}. */
export interface HydrateStoreProps {
  /** The text that `store.extract()` returned on the server. */
  readonly from: string;
  readonly children?: ReactNode;
}

/**
 * Adds a server's data to the provider's store before its children render. A server component can
 * render it.
 */
export function HydrateStore({ from, children }: HydrateStoreProps): ReactElement {
  const { store, cache, handover: outer } = useScope('HydrateStore');
  const { core } = store;
  const hasMounted = useRef(false);
  // `cache` is not a dependency, because data that `clear` has removed must not be restored again.
  const texts = useMemo(() => {
    try {
      core.restore(from);
    } catch (error) {
      // In a hot reload, the server and the page get the new schema at different times. Skip data
      // that does not fit, and let the hooks fetch.
      const isOfOtherSchema = error instanceof LoadError && error.path.length > 0;
      if (isOfOtherSchema && (hasMounted.current || store.mayBeOutdated)) return [];
      throw error;
    }
    // React forbids updating mounted components during a render.
    queueMicrotask(() => core.flush());
    return [from];
  }, [store, from]);
  const handover = useMemo(
    () => new Handover(core, [...(outer?.texts ?? []), ...texts]),
    [core, outer, texts],
  );
  useEffect(() => void (handover.isMounted = hasMounted.current = true), [handover]);
  const value = useMemo(() => ({ store, cache, handover }), [store, cache, handover]);
  return createElement(ScopeContext.Provider, { value }, children);
}
