// The option `refetchOn`. A store listens to the page only while it has watchers, so that an unused
// store can be garbage-collected.
import type { RefetchEvent } from './options';

type Target = Partial<Pick<EventTarget, 'addEventListener' | 'removeEventListener'>>;

interface Page {
  readonly window?: Target;
  readonly document?: Target & { readonly visibilityState?: string };
}

/**
 * Calls `onEvent` on each of `events`, until the returned function is called. Outside a browser it
 * does nothing.
 */
export function listenToPage(
  events: readonly RefetchEvent[],
  onEvent: (event: RefetchEvent) => void,
): () => void {
  const { window = globalThis as Target, document } = globalThis as Page;
  // Going back to a tab need not focus it, and going back to a window does not change its visibility.
  const all: [RefetchEvent, Target | undefined, string][] = [
    ['focus', window, 'focus'],
    ['focus', document, 'visibilitychange'],
    ['online', window, 'online'],
  ];
  const stops = all
    .filter(([event]) => events.includes(event))
    .map(([event, target, name]) => {
      const listener = (): unknown =>
        (event === 'focus' && document?.visibilityState === 'hidden') || onEvent(event);
      target?.addEventListener?.(name, listener);
      return () => target?.removeEventListener?.(name, listener);
    });
  return () => stops.forEach(stop => stop());
}
