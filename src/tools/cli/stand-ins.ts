// Builds an operation without its arguments, to see what it selects.
import { MissingArgument } from '../../graphql/registry/selection-errors';
import { Dumper } from '../../graphql/values/dump';
import { Placeholder } from '../../graphql/values/placeholder';

/** Stands in for any argument. Each of its properties, calls and items is the stand-in itself. */
const STAND_IN: unknown = new Proxy(() => {}, {
  apply: () => STAND_IN,
  get(_, key): unknown {
    if (key === Symbol.toPrimitive) return () => '1';
    if (key === Symbol.iterator) return () => [STAND_IN].values();
    return typeof key === 'string' && key !== 'then' ? STAND_IN : undefined;
  },
});

export const MOST_ARGUMENTS = 8;

/** Calls `act` while `methods` take the place of those of `prototype`. */
export function whilePatched<P extends object, T>(
  prototype: P,
  methods: Partial<P>,
  act: () => T,
): T {
  const before = Object.keys(methods).map(name => [name, prototype[name as keyof P]]);
  Object.assign(prototype, methods);
  try {
    return act();
  } finally {
    Object.assign(prototype, Object.fromEntries(before));
  }
}

/**
 * Calls `act`, during which prepared operations treat every variable as null. Their text stays the
 * same.
 */
export function withoutVariables<T>(act: () => T): T {
  const { dump, resolve } = Dumper.prototype;
  const lenient: ThisType<Dumper> & Partial<Dumper> = {
    dump(...args) {
      return this.bound instanceof Map ? null : dump.apply(this, args);
    },
    resolve(input) {
      return this.bound instanceof Map ? null : resolve.call(this, input);
    },
  };
  return whilePatched(Dumper.prototype, lenient, act);
}

/**
 * Calls `build` with stand-ins. During the call, a stand-in is accepted as a value of any type.
 * Required arguments may be missing too, because spreading a stand-in gives no keys.
 */
export function withStandIns<T>(build: (...args: never[]) => T): T {
  const { prototype } = Dumper;
  const { dump, json, checkNames } = prototype;
  const unknown = new Placeholder('unknown');
  const lenient: ThisType<Dumper> & Partial<Dumper> = {
    dump(input, ...rest) {
      return input === STAND_IN ? unknown : dump.call(this, input, ...rest);
    },
    json(input, path) {
      return input === STAND_IN ? unknown : json.call(this, input, path);
    },
    checkNames(...args) {
      try {
        checkNames.apply(this, args);
      } catch (error) {
        if (!((error as Error).cause instanceof MissingArgument)) throw error;
      }
    },
    finish() {},
  };
  const args = Array<unknown>(MOST_ARGUMENTS).fill(STAND_IN) as never[];
  return whilePatched(prototype, lenient, () => build(...args));
}
