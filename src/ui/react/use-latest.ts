import { useInsertionEffect, useRef } from 'react';

/** The value of the latest committed render, for callbacks that keep their identity. */
export function useLatest<T>(value: T): { readonly current: T } {
  const ref = useRef(value);
  // An insertion effect runs before any child's layout effect, and unlike `useLayoutEffect` causes
  // no warning on a React 18 server.
  useInsertionEffect(() => void (ref.current = value));
  return ref;
}
