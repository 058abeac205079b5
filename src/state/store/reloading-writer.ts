// Wraps a repository's writes in development, where a hot reload may replace the schema that builds
// its mutations.
import { isProduction } from '../../platform';
import { checkedDefinition } from '../repository/class-repositories';
import { isOfOldSchema } from './drafts/objects';
import type { Reloading } from './hot-reload';
import { type Methods, type Options, writerFor } from './repository-writer';
import { ObjectWatcher } from './watchers/object-watcher';

export function reloadingWriter(store: Reloading, definition: unknown, options: Options): object {
  return isProduction
    ? writerFor(store.core, definition, options)
    : followingReloads(store, definition, options);
}

function followingReloads(store: Reloading, definition: unknown, options: Options): object {
  const { cls, parts } = checkedDefinition(definition);
  const writers = new WeakMap<object, Methods>();
  const writerOf = ({ core }: Reloading): Methods =>
    writers.get(core) ?? writers.set(core, writerFor(core, definition, options)).get(core)!;
  // Check the definition now, unless its class may belong to a newer schema than the store's.
  if (!store.mayBeOutdated) writerOf(store);
  let isSchemaKnown = false;

  async function write(kind: 'create' | 'update' | 'remove', args: unknown[]): Promise<unknown> {
    // The only way to learn which schema the definition uses is to build one of its mutations.
    if (!isSchemaKnown && store.mayBeOutdated) {
      try {
        store.coreFor((parts[kind] as (...args: unknown[]) => unknown)(...args));
        isSchemaKnown = true;
      } catch {
        // The write below reports the same error.
      }
    }
    const { core } = store;
    const [entity] = args;
    if (kind !== 'create' && isOfOldSchema(core.cache.records, entity))
      args[0] = new ObjectWatcher(core, cls, entity).state ?? entity;
    return writerOf(store)[kind]!(...args);
  }
  const kinds = (['create', 'update', 'remove'] as const).filter(kind => parts[kind]);
  return Object.fromEntries(kinds.map(kind => [kind, (...args: unknown[]) => write(kind, args)]));
}
