import { type App, getCurrentInstance, hasInjectionContext, inject, provide } from 'vue';
import { UsageError } from '../../core/http/errors';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { Store } from '../../state/store/store';

const STORE = Symbol('snugql store');

/** Vue's `inject` does not see what the same component has provided. */
const own = new WeakMap<object, unknown>();

/**
 * Provides a store to a whole app. Called in `setup` without `app`, it provides the store to that
 * component and its descendants.
 *
 * @example
 * ```ts
 * const app = createApp(App);
 * provideStore(new Store(schema, executor), app);
 * ```
 */
export function provideStore<A extends Api>(store: Store<A>, app?: App): void {
  if (!(store instanceof Store))
    throw new UsageError('provideStore takes a Store, and then perhaps an app.');
  store.followReloads();
  if (app) return void app.provide(STORE, store);
  const component = getCurrentInstance();
  if (!component) throw new UsageError('Outside setup, write provideStore(store, app).');
  own.set(component, store);
  provide(STORE, store);
}

/**
 * Returns the store from {@link provideStore}, so that you can call `update`, `clear` and so on.
 */
export function useStore<A extends Api = Untyped>(): Store<A> {
  if (!hasInjectionContext()) {
    throw new UsageError(
      "snugql's composables are called in setup, and after an await only in <script setup>.",
    );
  }
  const store = own.get(getCurrentInstance()!) ?? inject(STORE, null);
  if (store) return store as Store<A>;
  throw new UsageError('No store was provided. Call provideStore(store, app) before mounting.');
}
