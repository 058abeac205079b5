// The loop that loads one object, which is most of the work on a large reply.
//
// V8 optimizes each place in the source for the keys, classes and callees that it has met there, and
// all closures of one function share that record. A loop that loads every field of every object
// meets too many, and has to look each one up. So the build for Node adds copies of `makeLoad`
// with its loop unrolled (build/repeat-object-loader.mjs), and a hot loader takes one for itself.
// Each of its fields then has a place of its own, as in generated code, and no `eval` is needed.
import type { Instance } from './guard-class';
import type { InstanceMaker } from './instance-maker';

/** @param inPlace Whether the result may take over the lists of `value`. */
export type Load = (value: unknown, inPlace?: boolean) => unknown;

export interface FieldToLoad {
  readonly key: string;
  readonly load: Load;
  /** Whether a string loads as it is. */
  readonly isText: boolean;
  /** Whether its JSON will not be read again, so that it can be loaded in place. */
  readonly canDropJson: boolean;
  /** Whether it takes more than an assignment, even when the reply has it. */
  readonly isSlow: boolean;
}

export interface ObjectToLoad {
  readonly fields: readonly FieldToLoad[];
  readonly make: InstanceMaker;
  /** Loads the field with this index, if it is slow or `source` lacks it. */
  readonly loadSlowly: (index: number, source: Instance, instance: Instance) => void;
  /** Is given any value that is not an object. */
  readonly other: Load;
  /** Gives what to throw for an error in the field with this index. */
  readonly failure: (index: number, error: unknown) => unknown;
}

/** A loader counts as hot once it has made this many objects. */
export const HOT_AFTER = 2000;

// Its copies are in a file of their own, so it can use nothing but its arguments.
function makeLoad({ fields, make, other, loadSlowly, failure }: ObjectToLoad): Load {
  const { length } = fields;
  const { bareClass } = make;
  return (source, inPlace) => {
    if (typeof source !== 'object' || !source || Array.isArray(source)) return other(source);
    const instance = bareClass ? new bareClass() : make();
    let i = 0;
    try {
      while (i < length) {
        const { key, load, isText, canDropJson, isSlow } = fields[i]!;
        const raw = (source as Instance)[key];
        if (raw === undefined || isSlow) loadSlowly(i, source as Instance, instance);
        else if (isText && typeof raw === 'string') instance[key] = raw;
        else instance[key] = load(raw, inPlace && canDropJson);
        i++;
      }
    } catch (error) {
      throw failure(i, error);
    }
    return instance;
  };
}

/** The copies that no loader has taken. In the build for Node, this loads their file. */
const spareCopies = (): (typeof makeLoad)[] => [];

export function objectLoader(object: ObjectToLoad): Load {
  let load = makeLoad(object);
  let count = 0;
  return (source, inPlace) => {
    if (++count === HOT_AFTER) load = (spareCopies().pop() ?? makeLoad)(object);
    return load(source, inPlace);
  };
}
