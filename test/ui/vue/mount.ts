import '../../support/dom';
import type { Store } from 'snugql/store';
import { provideStore } from 'snugql/vue';
import { type App, type Component, createApp, h } from 'vue';

// Without one, Vue keeps the process alive for three seconds, waiting for its devtools.
Object.assign(globalThis, { __VUE_DEVTOOLS_GLOBAL_HOOK__: { emit() {} } });

const apps = new Set<App>();
/** Whatever Vue has warned of or caught. Any that is left fails the test. */
export const problems: unknown[] = [];

afterEach(() => {
  for (const app of apps) app.unmount();
  apps.clear();
  expect(problems.splice(0)).toEqual([]);
});

export function prepare(app: App, store?: Store): App {
  app.config.warnHandler = warning => problems.push(warning);
  app.config.errorHandler = error => void problems.push(error);
  if (store) provideStore(store, app);
  return app;
}

export function mount(store: Store | undefined, root: Component, create = createApp, html = '') {
  const element = document.createElement('div');
  element.innerHTML = html;
  const app = prepare(create(root), store);
  apps.add(app);
  app.mount(element);
  return { element, unmount: () => apps.delete(app) && app.unmount() };
}

/** Mounts a component that calls `use`, and keeps the text of each of its renders. */
export function using<T>(store: Store | undefined, use: () => T, text = (_: T): unknown => '') {
  let result!: T;
  const renders: string[] = [];
  const page = mount(store, {
    setup() {
      result = use();
      return () => h('p', renders[renders.push(String(text(result))) - 1]);
    },
  });
  return { ...page, result, renders };
}
