import { CHECKED, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { namedClass } from '../decorators/metadata';
import { Scalar, SCALAR_OPTIONS, type ScalarOptions } from '../decorators/scalar';

/** Marks a class that carries the types of its conversion. */
export const CONVERTS = /* @__PURE__ */ Symbol('converts');

/** What a leaf loads as, and what it accepts. */
export interface Conversion<Loaded = unknown, Input = unknown> {
  loaded: Loaded;
  input: Input;
}

/**
 * A `Conversion` as a class carries it. `accept` is a method so that a class that accepts more is
 * assignable to one that accepts less.
 */
export interface Carried<Loaded, Input> {
  loaded: Loaded;
  accept(input: Input): void;
}

/** A scalar's class, whose type tells a generated module what the scalar loads as and accepts. */
export interface ScalarClass<Name extends string, Loaded, Input = Loaded> {
  new (): object;
  readonly typeName: Name;
  readonly [CONVERTS]: Carried<Loaded, Input>;
  /** The same conversion for a scalar of another name, such as `DateTimeScalar.named('Time')`. */
  named<const Other extends string>(name: Other): ScalarClass<Other, Loaded, Input>;
}

/**
 * Makes the same class as `@Scalar`. Unlike a decorator, it keeps the types of `load` and `dump`,
 * so a generated module's results and arguments follow them.
 *
 * @example
 * ```ts
 * const Cents = defineScalar('Money', { load: (s: string) => Math.round(+s * 100), dump: c => `${c / 100}` });
 * ```
 */
export function defineScalar<const Name extends string, Wire, Loaded, Input = Loaded>(
  name: Name,
  options: Omit<ScalarOptions<Wire, Loaded, Input>, 'name'>,
): ScalarClass<Name, Loaded, Input> {
  warnOfUnknownOptions('A scalar', options, SCALAR_OPTIONS);
  return scalarClass(name, () => options);
}

/** Like `defineScalar`, for a conversion that needs to know its scalar's name. */
export function scalarClass<const Name extends string, Wire, Loaded, Input = Loaded>(
  name: Name,
  conversion: (name: string) => ScalarOptions<Wire, Loaded, Input>,
): ScalarClass<Name, Loaded, Input> {
  const cls = namedClass(name);
  // Skip the check for unknown options, since the built-in kinds use some internal ones.
  const options = { ...conversion(name), name, [CHECKED]: true };
  Scalar(options)(cls);
  const named = (other: string): unknown => scalarClass(other, conversion);
  return Object.assign(cls, { typeName: name, [CONVERTS]: true, named }) as never;
}
