declare global {
  interface SymbolConstructor {
    /** As RxJS declares it. It exists only where a polyfill has added it. */
    readonly observable: symbol;
  }
}

/** Ends a subscription. Svelte calls it as a function, and RxJS calls `unsubscribe`. */
export interface Unsubscribe {
  (): void;
  unsubscribe(): void;
}

/** A sequence of states that works as a Svelte store, and as an argument of RxJS's `from`. */
export interface Observable<State> {
  /** Calls the observer at once, and then on each change. */
  subscribe(observer: ((state: State) => void) | { next?(state: State): void }): Unsubscribe;
  [Symbol.observable](): Observable<State>;
}

export function observable<State>(
  watch: (listener: (state: State) => void) => () => void,
): Observable<State> {
  const states = {
    subscribe(observer: Parameters<Observable<State>['subscribe']>[0]): Unsubscribe {
      const stop = watch(state =>
        typeof observer === 'function' ? observer(state) : observer.next?.(state),
      );
      return Object.assign(() => stop(), { unsubscribe: stop });
    },
    // RxJS picks one of these two keys when it loads, which may be before `Symbol.observable` is
    // polyfilled.
    '@@observable': (): unknown => states,
    [Symbol.observable ?? '@@observable']: (): unknown => states,
  };
  return states as unknown as Observable<State>;
}
