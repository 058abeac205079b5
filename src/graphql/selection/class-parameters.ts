import { UsageError } from '../../core/http/errors';
import {
  type Class,
  type ClassSelection,
  declarationOf,
  originOf,
  origins,
  selectedBy,
} from '../decorators/metadata';
import { BoundedCache } from '../values/bounded-cache';
import { describeValue, isRecord } from '../values/json-value';
import { copyValues } from './parameters';
import { selectionFrom, subclass } from './selecting-class';
import type { Tree } from './tree';

const givenClasses = /* @__PURE__ */ new BoundedCache<Class>();

/**
 * `cls.$with(values)`: a subclass that selects what the functions of `cls` build for these values.
 *
 * Objects are loaded as `cls` itself, so two operations can be equal without sharing this subclass.
 * Equal values still give the same subclass, because `useObject` and others keep state for each
 * class.
 */
export function classWithValues(cls: Class, given: unknown): Class {
  if (!isRecord(given)) {
    throw new UsageError(`${cls.name}.$with takes an object, not ${describeValue(given)}.`);
  }
  const { values, key } = copyValues(given);
  const make = (): Class => {
    const read = (): ClassSelection<Tree> => {
      const treeFor = selectedBy<Tree>(cls)?.treeFor;
      if (treeFor) return { ...selectionFrom(declarationOf(cls)!.name, treeFor(values)), values };
      throw new UsageError(
        `${cls.name} has no parameters for $with. Declare them as in $select((_, $) => ...), with no default for $.`,
      );
    };
    const made = subclass(cls, read, () => cls.name);
    origins.set(made, originOf(cls));
    // No object is loaded as this class, so refuse anything recorded on it, such as a repository.
    return Object.preventExtensions(made);
  };
  return key ? givenClasses.get(cls, key, make) : make();
}
