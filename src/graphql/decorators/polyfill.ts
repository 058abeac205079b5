import * as polyfill from 'reflect-metadata/no-conflict';

/**
 * Adds the metadata functions to `Reflect`, which compiled decorators call with a property's type.
 * Modules call this as they load, so that the functions exist before the app's first decorator
 * runs, even where imports are lazy (Metro).
 */
export function installPolyfill(): void {
  // An app's own polyfill is left in place: replacing it would hide its metadata, or break on
  // functions that it lacks. Only `decorate`, which core-js leaves out, is added, since it has no
  // state.
  for (const name of 'defineMetadata' in Reflect ? ['decorate'] : Object.keys(polyfill)) {
    const value = polyfill[name as keyof typeof polyfill];
    if (typeof value === 'function' && !(name in Reflect)) {
      Object.defineProperty(Reflect, name, { value, configurable: true, writable: true });
    }
  }
}
