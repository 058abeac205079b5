import { useInsertionEffect, useRef } from 'react';

/** The value of the latest committed render, for callbacks that keep their identity. */
export function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value);
  // It runs before any child's layout effect, and React 18 does not warn of it on a server.
  useInsertionEffect(() => void (ref.current = value));
  return ref;
}
