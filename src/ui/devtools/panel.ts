// The open panel: its tabs, its search, and the history of followed links.
import type { Inspection } from '../../state/store/inspect';
import { element, updateChildren } from './element';
import { objectView } from './object-view';
import { type TabName, TABS, tabView } from './tabs';

/** How many rows are shown at first, and are added by "Show more". */
const PAGE = 100;

const NAMES = /* @__PURE__ */ Object.keys(TABS) as TabName[];

/** An object that was opened, with the row limit and scroll position to go back to. */
interface Visit {
  readonly id: string;
  readonly limit: number;
  readonly scrollTop: number;
}

export class Panel {
  readonly element: HTMLElement;
  readonly #tabs = NAMES.map(name => element('button', { role: 'tab', id: name }));
  readonly #search = element('input', {
    type: 'search',
    placeholder: 'Search',
    'aria-label': 'Search',
  }) as HTMLInputElement;
  readonly #body = element('div', { role: 'tabpanel', tabindex: '0' });
  #inspection!: Inspection;
  #ids: ReadonlySet<string> = new Set();
  #tab: TabName = 'objects';
  #visits: Visit[] = [];
  #limit = PAGE;

  constructor(label: string, close: () => void) {
    const tabList = element('div', { role: 'tablist' }, ...this.#tabs);
    const closer = element('button', { 'aria-label': 'Close', title: 'Close (Escape)' }, '✕');
    const bar = element('header', {}, element('strong', {}, label), tabList, this.#search, closer);
    this.element = element('section', { 'aria-label': `${label} store` }, bar, this.#body);

    closer.addEventListener('click', close);
    this.element.addEventListener('keydown', ({ key }) => {
      // In a search field that has text, Escape only clears the text.
      if (key === 'Escape' && !(this.#search.value && this.#search.matches(':focus'))) close();
    });
    for (const tab of this.#tabs)
      tab.addEventListener('click', () => this.#select(tab.id as TabName));
    tabList.addEventListener('keydown', event => this.#moveAmongTabs(event));
    this.#search.addEventListener('input', () => this.#startOver());
    this.#body.addEventListener('click', ({ target }) => this.#press(target as HTMLElement));
  }

  show(inspection: Inspection): void {
    this.#inspection = inspection;
    this.#ids = new Set(inspection.objects.map(({ id }) => id));
    this.#render();
  }

  focus(): void {
    this.#tabs[NAMES.indexOf(this.#tab)]!.focus();
  }

  #select(name: TabName): void {
    this.#tab = name;
    this.#search.value = '';
    this.#startOver();
    this.focus();
  }

  #moveAmongTabs(event: KeyboardEvent): void {
    const at = NAMES.indexOf(this.#tab);
    const to = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: -1 }[event.key];
    if (to === undefined) return;
    event.preventDefault();
    this.#select(NAMES.at(to % NAMES.length)!);
  }

  #startOver(): void {
    this.#visits = [];
    this.#go(PAGE, 0);
  }

  #press({ dataset }: HTMLElement): void {
    const body = this.#body;
    if (dataset.more !== undefined) this.#go(this.#limit + PAGE, body.scrollTop);
    else if (dataset.object !== undefined) {
      this.#visits.push({ id: dataset.object, limit: this.#limit, scrollTop: body.scrollTop });
      this.#go(PAGE, 0);
      body.querySelector('button')!.focus();
    } else if (dataset.back !== undefined) {
      const { id, limit, scrollTop } = this.#visits.pop()!;
      this.#go(limit, scrollTop);
      this.#focusLink(id);
    }
  }

  #go(limit: number, scrollTop: number): void {
    this.#limit = limit;
    this.#render();
    this.#body.scrollTop = scrollTop;
  }

  #focusLink(id: string | undefined): void {
    const links = [...this.#body.querySelectorAll<HTMLElement>('[data-object]')];
    (links.find(link => link.dataset.object === id) ?? this.#body).focus({ preventScroll: true });
  }

  #render(): void {
    const inspection = this.#inspection;
    const body = this.#body;
    this.#tabs.forEach((tab, i) => {
      const name = NAMES[i]!;
      const count = element('small', {}, inspection[name].length.toLocaleString('en'));
      updateChildren(tab, [document.createTextNode(`${TABS[name].title} `), count]);
      tab.setAttribute('aria-selected', String(name === this.#tab));
      tab.tabIndex = name === this.#tab ? 0 : -1;
    });
    body.setAttribute('aria-labelledby', this.#tab);

    const context = { limit: this.#limit, has: (id: string) => this.#ids.has(id) };
    const visit = this.#visits.at(-1);
    const focused = body.querySelector<HTMLElement>(':focus');
    updateChildren(body, [
      visit
        ? objectView(visit.id, inspection, context)
        : tabView(this.#tab, inspection, this.#search.value, context),
    ]);
    if (focused && !focused.isConnected) this.#focusLink(focused.dataset.object);
  }
}
