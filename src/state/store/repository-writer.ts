// A repository's `create`, `update` and `remove` on a store.
import { checkCallbacks } from '../../core/http/check-callbacks';
import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { ErrorResponse } from '../../graphql/operation/errors';
import type { PartialResult } from '../../graphql/operation/operation';
import type { Instance } from '../../graphql/results/guard-class';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import { positionOfClass } from '../records/class-position';
import { checkedDefinition } from '../repository/class-repositories';
import type { PreparedWrite } from '../repository/prepared-write';
import type { Changes, Signatures } from '../repository/repository-types';
import type { StoreCore } from './core';
import type { Draft } from './drafts/draft';
import { type DeclaredWrite, mutate } from './mutate';
import { recordOf } from './snapshots/memo';
import { ObjectWatcher } from './watchers/object-watcher';

/** Further changes to the store for one kind of write, such as to lists and counts. */
export interface WriteDrafts<T, Args extends unknown[], A extends Api = Untyped> {
  /** An optimistic update. It is given the arguments of the call. */
  readonly optimistic?: ((draft: Draft<A>, ...args: Args) => void) | undefined;
  /** Called if the write was saved, with the saved object and the arguments of the call. */
  readonly update?: ((draft: Draft<A>, object: T, ...args: Args) => void) | undefined;
}

/** Options of `store.repository` and `useRepository`. */
export interface RepositoryOptions<T, S extends Signatures, A extends Api = Untyped> {
  readonly create?: WriteDrafts<T, S['create'], A> | undefined;
  readonly update?:
    WriteDrafts<T, [entity: T, changes: Changes<T, S['update'] & keyof T>], A> | undefined;
  readonly remove?: WriteDrafts<T, [entity: T], A> | undefined;
}

const OPTION_NAMES: OptionNames<RepositoryOptions<Untyped, Untyped>> = {
  create: true,
  update: true,
  remove: true,
};

const DRAFT_NAMES: OptionNames<WriteDrafts<never, never>> = { optimistic: true, update: true };

export type Options = () => RepositoryOptions<Untyped, Untyped> | undefined;
export type Methods = Record<string, (...args: unknown[]) => Promise<unknown>>;

/** The changes that a write makes by default, without any options. */
interface OwnDrafts {
  readonly optimistic?: (draft: Draft) => void;
  /** Called only if the write was saved, with the object in its reply. */
  readonly saved?: (draft: Draft, object: Instance | undefined) => void;
}

/** @param options Called for each write, so that a hook's latest options apply. */
export function writerFor(core: StoreCore, definition: unknown, options: Options): Methods {
  warnOfUnknownOptions('A repository', options(), OPTION_NAMES);
  const writes = checkedDefinition(definition).writesFor(core.registry);
  const { cls, type } = writes.subject;

  /**
   * The object as the server last gave it. The caller's snapshot may be older, or may show an
   * optimistic value, and a definition that sends its other fields would write those to the server.
   */
  function confirmed(entity: Instance): Instance {
    const current = core.cache.change(() => new ObjectWatcher(core, cls, entity).state);
    return (current as Instance | null | undefined) ?? entity;
  }

  /** @param prepare Builds the write. It is called again if the write has to wait for an earlier one. */
  async function send(
    prepare: () => PreparedWrite,
    args: readonly unknown[],
    own: OwnDrafts = {},
  ): Promise<unknown> {
    let write = prepare();
    const { entity } = write;
    const given = options()?.[write.kind] as WriteDrafts<unknown, unknown[]> | undefined;
    if (typeof given === 'function')
      throw new UsageError(`The option "${write.kind}" is an object: { optimistic, update }.`);
    warnOfUnknownOptions("A repository's write", given, DRAFT_NAMES);
    checkCallbacks(given, 'optimistic', 'update');
    const queue = writes.queueOf(core);
    // If the mutation did not select the class, the reply may lack some of its fields, so the
    // object is read from the store.
    const whole = (object: Instance | undefined): unknown =>
      !entity || object instanceof cls
        ? object
        : (new ObjectWatcher(core, cls, entity).state ?? entity);
    let error: ErrorResponse | undefined;
    const update = (draft: Draft, data: Instance): void => {
      let object: Instance | undefined;
      try {
        object = write.judge({ data, error: undefined });
      } catch {
        // `judge` runs again below, with the reply's errors, and throws there.
        return;
      }
      given?.update?.(draft, whole(object), ...args);
      own.saved?.(draft, object);
    };
    const optimistic = (draft: Draft): void => {
      own.optimistic?.(draft);
      given?.optimistic?.(draft, ...args);
    };
    const inTurn: DeclaredWrite['inTurn'] = sendNow => {
      if (!entity) return sendNow();
      let hasWaited = false;
      const sending = queue.run(entity, () => {
        if (!hasWaited) return sendNow();
        try {
          write = prepare();
        } finally {
          core.flush();
        }
        return sendNow(write.operation);
      });
      hasWaited = true;
      return sending;
    };
    try {
      const { data } = (await mutate(core, write.operation, {
        optimistic: (own.optimistic ?? given?.optimistic) && optimistic,
        update,
        onErrors: errors => (error = errors as ErrorResponse),
        declared: { inTurn },
      })) as PartialResult<object>;
      return whole(write.judge({ data, error, response: error?.response }));
    } catch (thrown) {
      throw write.asRefusal(thrown);
    }
  }

  return writes.methods({
    async create(args) {
      const write = writes.prepareCreate(args, core.cache.shapes);
      if (write.selectsClass) return send(() => write, args);
      throw new UsageError(
        `The "create" of ${cls.name}'s repository must select the new object with that class, since a store does not find objects.`,
      );
    },
    update(entity, changes) {
      const { byKey } = positionOfClass(core.cache.shapes, cls).shapeFor(type);
      const fields = Object.keys(changes).flatMap(key => byKey.get(key) ?? []);
      // A draft cannot reverse a `@Transform`, so such a property changes only with the reply.
      const show = (draft: Draft, some: typeof fields): void => {
        const plain = some.filter(field => !field.transform);
        draft.edit(cls, entity, Object.fromEntries(plain.map(({ key }) => [key, changes[key]])));
      };
      const prepare = (): PreparedWrite =>
        writes.prepare('update', [confirmed(entity), changes], recordOf.get(entity));
      return send(prepare, [entity, changes], {
        optimistic: draft => show(draft, fields),
        saved(draft, object) {
          // A changed field that the reply lacks keeps the value that was sent, and becomes stale.
          const lacking = fields.filter(({ definition }) => !writes.shows(object, definition.name));
          show(draft, lacking);
          for (const { key } of lacking) draft.invalidate(entity, key);
        },
      });
    },
    async remove(entity) {
      const remove = (draft: Draft): void => draft.delete(cls, entity);
      await send(
        () => writes.prepare('remove', [confirmed(entity)], recordOf.get(entity)),
        [entity],
        {
          optimistic: remove,
          saved: remove,
        },
      );
    },
  }) as Methods;
}
