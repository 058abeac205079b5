import { UsageError } from '../../core/http/errors';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { Registry } from '../../graphql/registry/registry';
import { type MockValue, Overrides } from './overrides';

/** How data is made up. */
export interface MockOptions {
  /** Another seed gives other data. The default is 0. */
  readonly seed?: number | string;
  /** How many items a list, a whole connection or a subscription has. The default is 3. */
  readonly listLength?: number;
  /**
   * Fixed values, by type name: some fields of an object type, or the value of a scalar or an enum.
   *
   * Use the schema's field names. A value may be a nested object, `null`, an instance such as a
   * `Date`, or a function of `(args, index)`. `__typename` picks a member of a union. A nested
   * value takes precedence over the override for its type.
   */
  readonly overrides?: Readonly<Record<string, MockValue>>;
}

const OPTION_NAMES: OptionNames<MockOptions> = { seed: true, listLength: true, overrides: true };

export function readOptions(
  caller: string,
  schema: { readonly registry: Registry } | undefined,
  options: MockOptions = {},
): { overrides: Overrides; seed: string; listLength: number } {
  warnOfUnknownOptions(caller, options, OPTION_NAMES);
  const { seed = 0, listLength = 3, overrides } = options;
  if (!schema?.registry) throw new UsageError(`${caller}() needs a Schema as its first argument`);
  if (!Number.isInteger(listLength) || listLength < 0) {
    throw new UsageError('"listLength" must be a whole number, 0 or more');
  }
  return { overrides: new Overrides(schema.registry, overrides), seed: String(seed), listLength };
}
