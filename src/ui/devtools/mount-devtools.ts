import { UsageError } from '../../core/http/errors';
import type { Api } from '../../graphql/selection/types/api-types';
import { describeValue } from '../../graphql/values/json-value';
import type { Store } from '../../state/store/store';
import { element } from './element';
import { followStore } from './follow-store';
import { Panel } from './panel';
import { STYLES } from './styles';

/** Options of {@link mountDevtools}. */
export interface DevtoolsOptions {
  /** Whether the panel starts open. The default is false. */
  readonly open?: boolean | undefined;
  /** The text of its button, to tell two stores apart. The default is `'snugql'`. */
  readonly label?: string | undefined;
  /** The bottom corner that its button is in. The default is `'right'`. */
  readonly corner?: 'left' | 'right' | undefined;
}

/**
 * Adds a button to the page, which opens a panel that shows what `store.inspect()` gives. It returns
 * a function that removes both. Where there is no page, it does nothing.
 *
 * @example
 * ```ts
 * if (import.meta.env.DEV) mountDevtools(store);
 * ```
 */
export function mountDevtools<A extends Api>(
  store: Store<A>,
  { open = false, label = 'snugql', corner = 'right' }: DevtoolsOptions = {},
): () => void {
  if (typeof store?.inspect !== 'function')
    throw new UsageError(`mountDevtools takes a Store, not ${describeValue(store)}.`);
  if (corner !== 'left' && corner !== 'right')
    throw new UsageError(`"corner" is 'left' or 'right'.`);
  if (typeof document === 'undefined') return () => {};

  const host = element('snugql-devtools');
  const root = host.attachShadow({ mode: 'open' });
  // A Content Security Policy refuses a <style> element, but not a constructed sheet. jsdom has none.
  if (root.adoptedStyleSheets) {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(STYLES);
    root.adoptedStyleSheets = [sheet];
  }
  const opener = element('button', { class: `opener ${corner}`, title: 'Show the store' }, label);
  let stop: (() => void) | undefined;

  function show(): Panel {
    const panel = new Panel(label, hide);
    root.replaceChildren(panel.element);
    stop = followStore(store, inspection => panel.show(inspection));
    return panel;
  }
  function hide(): void {
    stop?.();
    stop = undefined;
    root.replaceChildren(opener);
    opener.focus();
  }

  opener.addEventListener('click', () => show().focus());
  // Outside the shadow root, a key event's target is the host and not an input, so the page's
  // shortcuts would react to what is typed here.
  for (const name of ['keydown', 'keypress', 'keyup'])
    host.addEventListener(name, event => stop && event.stopPropagation());
  if (open) show();
  else root.append(opener);
  // A script in the head runs before there is a body.
  (document.body ?? document.documentElement).append(host);
  return () => {
    stop?.();
    host.remove();
  };
}
