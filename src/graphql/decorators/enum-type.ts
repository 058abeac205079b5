import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { type Converter, declareType, type EnumInfo, type TypeDecorator } from './metadata';

/** Options of {@link EnumType}. If you leave out `load` or `dump`, the schema's default is used. */
export interface EnumOptions<Loaded, Input> {
  /** The enum's name in the schema. Defaults to the class's. */
  readonly name?: string;
  /** Turns a value's name into your value. */
  readonly load?: (value: string, enumInfo: EnumInfo) => Loaded;
  /** Turns your value into a value's name, which is then checked against the schema. */
  readonly dump?: (value: Input, enumInfo: EnumInfo) => unknown;
}

const OPTION_NAMES: OptionNames<EnumOptions<never, never>> = { name: true, load: true, dump: true };

/**
 * Declares how one enum is converted.
 *
 * @example
 * ```ts
 * @EnumType({ load: s => s === 'OPEN', dump: (open: boolean) => (open ? 'OPEN' : 'CLOSED') })
 * class IssueState {}
 * ```
 */
export function EnumType<Loaded = unknown, Input = Loaded>(
  options?: EnumOptions<Loaded, Input>,
): TypeDecorator {
  warnOfUnknownOptions('An enum', options, OPTION_NAMES);
  return declareType({ ...(options as { load?: Converter; dump?: Converter }), kind: 'ENUM' });
}

/**
 * Declares a class whose static `load` and `dump` convert every enum of a schema.
 *
 * @example
 * ```ts
 * @EnumBase()
 * class LowerCase {
 *   static load(value: string) { return value.toLowerCase() }
 *   static dump(value: string) { return value.toUpperCase() }
 * }
 * ```
 */
export function EnumBase(): TypeDecorator {
  return declareType({ kind: 'ENUM_BASE' });
}
