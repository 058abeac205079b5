import { throwWithCaller } from '../../core/http/caller-stack';
import { UsageError } from '../../core/http/errors';
import type { Class } from '../../graphql/decorators/metadata';
import type { Registry } from '../../graphql/registry/registry';
import type { Instance } from '../../graphql/results/guard-class';
import { describeValue, isRecord } from '../../graphql/values/json-value';
import { rawOf } from '../../graphql/values/raw-of';
import { shapeOf } from '../../graphql/values/shape';
import type { Shapes } from '../records/shapes';
import { checkCreation } from './check-creation';
import { SHARE_SCHEMA } from './check-schema';
import { entriesOf } from './payload';
import { type Known, PreparedWrite, type WriteKind } from './prepared-write';
import { failuresOfProperty } from './property-rules';
import type { Parts } from './repository-types';
import { type Subject, subjectOf } from './subject';
import { WriteQueue } from './write-queue';

/** How the manager, or the store, carries out each kind of write. */
export interface Sender {
  create(args: readonly unknown[]): Promise<unknown>;
  update(entity: Instance, changes: Instance): Promise<unknown>;
  remove(entity: Instance): Promise<void>;
}

const queues = new WeakMap<object, WriteQueue>();

/** The writes that one repository declares, for one schema. */
export class Writes {
  readonly subject: Subject;

  constructor(registry: Registry, cls: Class, parts: Parts) {
    this.subject = subjectOf(registry, cls, parts);
  }

  /** See {@link PreparedWrite}. */
  prepare(kind: 'update' | 'remove', args: readonly unknown[], known?: Known): PreparedWrite {
    return new PreparedWrite(this.subject, kind, args, known);
  }

  /** Prepares a create. Its values can be validated only after its mutation is built. */
  prepareCreate(args: readonly unknown[], shapes: Shapes): PreparedWrite {
    const write = new PreparedWrite(this.subject, 'create', args);
    checkCreation(this.subject, shapes, write.tree);
    return write;
  }

  /** Reached through here, so that a bundle with no repository leaves it out. */
  readonly failuresOfProperty = failuresOfProperty;

  /** Whether the object in a reply has this field. */
  shows(object: Instance | undefined, field: string): boolean {
    return entriesOf(object).some(({ name }) => name === field);
  }

  /** The queue that all the repositories of one store share. */
  queueOf(owner: object): WriteQueue {
    return queues.get(owner) ?? queues.set(owner, new WriteQueue()).get(owner)!;
  }

  /** Returns a method for each write that the definition has. Each checks its arguments. */
  methods(sender: Sender): object {
    const all = {
      create: async (...args: unknown[]) => sender.create(args).catch(throwWithCaller),
      update: async (given: unknown, changes: unknown) => {
        const [entity, own] = [this.#entity('update', given), this.#changes(changes)];
        return Object.keys(own).length ? sender.update(entity, own).catch(throwWithCaller) : given;
      },
      remove: async (given: unknown) =>
        sender.remove(this.#entity('remove', given)).catch(throwWithCaller),
    };
    const { parts } = this.subject;
    return Object.fromEntries(Object.entries(all).filter(([kind]) => parts[kind as WriteKind]));
  }

  #entity(kind: WriteKind, given: unknown): Instance {
    const { cls, type, registry } = this.subject;
    const shape = shapeOf(given);
    if (shape?.type === type) return rawOf(given as Instance);
    if (shape && shape.registry !== registry)
      throw new UsageError(`The ${shape.type.name} given to ${kind} was loaded by ${SHARE_SCHEMA}`);
    throw new UsageError(`${kind} takes a loaded ${cls.name}, not ${describeValue(given)}.`);
  }

  /** A property that is undefined counts as not given. */
  #changes(given: unknown): Instance {
    if (isRecord(given))
      return Object.fromEntries(Object.entries(given).filter(([, value]) => value !== undefined));
    const { name } = this.subject.cls;
    throw new UsageError(
      `update takes the changes to the ${name} as an object, not ${describeValue(given)}.`,
    );
  }
}
