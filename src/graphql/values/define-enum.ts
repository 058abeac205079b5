import { type EnumOptions, EnumType } from '../decorators/enum-type';
import { namedClass } from '../decorators/metadata';
import { type Carried, CONVERTS } from './define-scalar';

/** An enum's class, whose type tells a generated module what the enum loads as and accepts. */
export interface EnumClass<Name extends string, Loaded, Input = Loaded> {
  new (): object;
  readonly typeName: Name;
  readonly [CONVERTS]: Carried<Loaded, Input>;
}

/**
 * Makes the same class as `@EnumType`. Unlike a decorator, it keeps the types of `load` and `dump`,
 * so a generated module's results and arguments follow them.
 *
 * @example
 * ```ts
 * const IsOpen = defineEnum('IssueState', {
 *   load: state => state === 'OPEN',
 *   dump: (open: boolean) => (open ? 'OPEN' : 'CLOSED'),
 * });
 * ```
 */
export function defineEnum<const Name extends string, Loaded, Input = Loaded>(
  name: Name,
  options: Required<Omit<EnumOptions<Loaded, Input>, 'name'>>,
): EnumClass<Name, Loaded, Input> {
  const cls = namedClass(name);
  EnumType({ ...options, name })(cls);
  return Object.assign(cls, { typeName: name, [CONVERTS]: true }) as never;
}
