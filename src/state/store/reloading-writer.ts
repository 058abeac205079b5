// A repository's writes on a screen, where a hot reload may have replaced the schema that builds them.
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
  // A mistake in the definition is thrown at once, unless its class may be of a newer schema.
  if (!store.mayBeOutdated) writerOf(store);
  let isSchemaKnown = false;

  async function write(kind: 'create' | 'update' | 'remove', args: unknown[]): Promise<unknown> {
    // Only a mutation tells which schema the definition uses.
    if (!isSchemaKnown && store.mayBeOutdated) {
      try {
        store.coreFor((parts[kind] as (...args: unknown[]) => unknown)(...args));
        isSchemaKnown = true;
      } catch {
        // The write itself says what is wrong.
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
