// What each tab of the panel lists, and how it shows one item.
import type { Inspection } from '../../state/store/inspect';
import { type Child, element } from './element';
import { REASONS } from './reasons';
import { tableView } from './table-view';
import {
  badge,
  cut,
  fieldName,
  link,
  listView,
  moreButton,
  valueView,
  type ViewContext,
} from './value-view';

export type TabName = keyof Inspection;
type Item<Name extends TabName> = Inspection[Name][number];

interface Tab<T> {
  readonly title: string;
  readonly whenEmpty: string;
  readonly headings: readonly string[];
  readonly isNewestFirst?: boolean;
  /** Text that the row shows but the item does not contain, so that a search finds it too. */
  wordsOf?(item: T): string;
  cellsOf(item: T, context: ViewContext): Child[];
}

const PREVIEW_ROWS = 10;
const TONES = { pending: 'warn', done: 'good', failed: 'bad', cancelled: 'plain' } as const;

const andMore = (hidden: number): Child => hidden > 0 && `and ${hidden.toLocaleString('en')} more`;

const variablesView = (variables: object | undefined, context: ViewContext): Child =>
  !!variables && Object.keys(variables).length > 0 && valueView(variables, context);

export const TABS: { readonly [Name in TabName]: Tab<Item<Name>> } = {
  objects: {
    title: 'Objects',
    whenEmpty: 'The store has no objects.',
    headings: ['Object', 'Fields'],
    wordsOf: ({ stale, deleted }) => `${stale.length ? 'stale' : ''} ${deleted ? 'deleted' : ''}`,
    cellsOf: ({ id, fields, stale, deleted }, context) => [
      element(
        'span',
        {},
        link(id, context),
        stale.length > 0 && badge('stale', 'warn'),
        deleted && badge('deleted', 'bad'),
      ),
      element('span', { class: 'preview' }, previewOf(fields)),
    ],
  },
  lists: {
    title: 'Lists',
    whenEmpty: 'The store has no lists.',
    headings: ['Owner', 'Field', 'Length', 'Rows'],
    wordsOf: ({ stale }) => (stale ? 'stale' : ''),
    cellsOf: ({ owner, field, rows, stale }, context) => [
      link(owner, context),
      element('span', {}, fieldName(field), stale && badge('stale', 'warn')),
      rows.length.toLocaleString('en'),
      listView(rows, PREVIEW_ROWS, id => link(id, context), andMore),
    ],
  },
  watchers: {
    title: 'Watchers',
    whenEmpty: 'Nothing is being watched.',
    headings: ['Watches', 'Variables', 'Listeners', 'State'],
    wordsOf: ({ loading, error }) => (loading ? 'loading' : error ? 'failed' : 'idle'),
    cellsOf: ({ operation, variables, listeners, loading, error }, context) => [
      link(operation, context),
      variablesView(variables, context),
      String(listeners),
      loading
        ? badge('loading', 'warn')
        : error
          ? element('span', {}, badge('failed', 'bad'), ` ${cut(error)}`)
          : badge('idle', 'plain'),
    ],
  },
  optimistic: {
    title: 'Optimistic',
    whenEmpty: 'No optimistic update is being shown.',
    headings: ['Mutation', 'Changes'],
    cellsOf: ({ operation, changes }, { limit }) => [
      operation,
      element(
        'div',
        {},
        ...changes.slice(0, limit).map(change => element('div', {}, cut(change))),
        moreButton(changes.length - limit),
      ),
    ],
  },
  requests: {
    title: 'Requests',
    whenEmpty: 'No request has been sent.',
    headings: ['Sent at', 'Operation', 'Why', 'Status', 'Variables'],
    isNewestFirst: true,
    wordsOf: ({ reason }) => REASONS[reason],
    cellsOf: ({ startedAt, operation, variables, reason, status, duration }, context) => [
      new Date(startedAt).toLocaleTimeString('en-GB'),
      operation,
      REASONS[reason],
      element(
        'span',
        { class: 'status' },
        badge(status === 'pending' && reason === 'subscribe' ? 'open' : status, TONES[status]),
        duration !== undefined && ` ${Math.round(duration)} ms`,
      ),
      variablesView(variables, context),
    ],
  },
};

function previewOf(fields: object): string {
  const short = (value: unknown): string =>
    typeof value !== 'object' || !value
      ? cut(JSON.stringify(value) ?? '', 60)
      : Array.isArray(value)
        ? `[${value.length}]`
        : cut(String((value as { ref?: unknown }).ref ?? '{…}'), 60);
  const parts = Object.entries(fields).map(
    ([name, value]) => `${fieldName(name)}: ${short(value)}`,
  );
  return cut(parts.join(', '));
}

/** The lower-case text of each item, built on the first search. */
const texts = new WeakMap<object, string>();

/** The table of the items that have every word of `search`. */
export function tabView<Name extends TabName>(
  name: Name,
  inspection: Inspection,
  search: string,
  context: ViewContext,
): HTMLElement {
  const tab: Tab<Item<Name>> = TABS[name];
  const all: readonly Item<Name>[] = inspection[name];
  const words = search.toLowerCase().split(/\s+/).filter(Boolean);
  function textOf(item: Item<Name>): string {
    if (!texts.has(item))
      texts.set(
        item,
        `${JSON.stringify(Object.values(item))} ${tab.wordsOf?.(item) ?? ''}`.toLowerCase(),
      );
    return texts.get(item)!;
  }
  const found = all.filter(item => words.every(word => textOf(item).includes(word)));
  if (tab.isNewestFirst) found.reverse();
  // A search for an id also finds whatever links to it, so the object itself is moved to the top.
  const exact = found.findIndex(item => 'id' in item && item.id.toLowerCase() === words[0]);
  if (exact > 0) found.unshift(...found.splice(exact, 1));
  if (!found.length) return element('p', {}, all.length ? 'Nothing matches.' : tab.whenEmpty);
  return tableView(tab.headings, found, context.limit, item => tab.cellsOf(item, context));
}
