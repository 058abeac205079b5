import { type ClassTransformer, transformers } from '../../platform';
import { loaded } from '../http/cannot-load';
import { UsageError } from '../http/errors';
import { shieldingAccessors } from './shield-accessors';
import { lineOf, type Recorder, recordsOf } from './transformer-records';

/** The copy of class-transformer that loads a class. */
export interface Transformer {
  load(plain: object): object;
  /** Runs `loading` with accessors shielded, so that a key which matches a getter does no harm. */
  shielded<T>(loading: () => T): T;
  /**
   * Throws if a loaded object holds an instance that another copy of class-transformer decorated.
   */
  check(instance: object): void;
}

const chosen = new WeakMap<object, Transformer>();

function knows({ Transform, Type, Expose, Exclude }: ClassTransformer, cls: unknown): boolean {
  // @Type cannot be applied without a metadata polyfill.
  const recorders: Recorder[] = [Transform, Expose, Exclude];
  if ('getMetadata' in Reflect) recorders.push(Type);
  const line = lineOf(cls);
  return recorders.map(recordsOf).some(records => line.some(owner => records.has(owner)));
}

function classesIn(value: unknown, classes: Set<unknown>, seen: Set<unknown>): Set<unknown> {
  if (typeof value !== 'object' || !value || seen.has(value)) return classes;
  seen.add(value);
  classes.add(Object.getPrototypeOf(value)?.constructor);
  const isCollection = value instanceof Map || value instanceof Set;
  for (const item of isCollection ? value.values() : Object.values(value)) {
    classesIn(item, classes, seen);
  }
  return classes;
}

function choose(cls: new () => object): Transformer {
  const copies = loaded('class-transformer', transformers);
  const copy = copies.find(candidate => knows(candidate, cls)) ?? copies[0]!;
  const others = copies.filter(other => other !== copy);
  const cleared = new WeakSet<object>();
  return {
    load: plain => copy.plainToClass(cls, plain),
    shielded: loading => shieldingAccessors(copy, loading),
    check(instance) {
      if (!others.length) return;
      for (const held of classesIn(instance, new Set(), new Set())) {
        if (typeof held !== 'function' || cleared.has(held)) continue;
        if (others.some(other => knows(other, held))) {
          throw new UsageError(
            `Loading ${cls.name} would skip decorators of ${held.name}, which come from a second ` +
              'copy of class-transformer. Install one version of it.',
          );
        }
        cleared.add(held);
      }
    },
  };
}

/** Each copy sees only its own decorators, so a class is loaded by the one that decorated it. */
export function transformerFor(cls: new () => object): Transformer {
  if (!chosen.has(cls)) chosen.set(cls, choose(cls));
  return chosen.get(cls)!;
}
