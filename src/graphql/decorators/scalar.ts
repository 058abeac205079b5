import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { type Converter, declareType, type TypeDecorator } from './metadata';

/**
 * Options of {@link Scalar}. Give `load`, `dump` or both, or inherit them. Neither is called with
 * `null`.
 */
export interface ScalarOptions<Wire, Loaded, Input> {
  /** The scalar's name in the schema. Defaults to the class's. */
  readonly name?: string;
  /** Turns the JSON value of a reply into yours. */
  readonly load?: (value: Wire) => Loaded;
  /** Turns your value into JSON, and throws to refuse it. A `bigint` is sent as a bare number. */
  readonly dump?: (value: Input) => unknown;
  /** Hands `load` a `bigint` for a bare JSON integer that a `number` cannot hold exactly. */
  readonly exactIntegers?: boolean;
  /**
   * Hands `load` the text of each bare JSON number, such as `'12345678901.123456789'`. When `dump`
   * gives the text of a number, that is sent as a bare number.
   */
  readonly exactNumbers?: boolean;
}

export const SCALAR_OPTIONS: OptionNames<ScalarOptions<never, never, never>> = {
  name: true,
  load: true,
  dump: true,
  exactIntegers: true,
  exactNumbers: true,
};

/**
 * Declares how a scalar is converted. The class may have instances or only stand for a type.
 *
 * @example
 * ```ts
 * @Scalar({ load: (s: string) => new Date(s), dump: (d: Date) => d.toISOString() })
 * class DateTime {}
 * ```
 */
export function Scalar<Wire = string, Loaded = unknown, Input = Loaded>(
  options?: ScalarOptions<Wire, Loaded, Input>,
): TypeDecorator {
  warnOfUnknownOptions('A scalar', options, SCALAR_OPTIONS);
  return declareType({ ...(options as { load?: Converter; dump?: Converter }), kind: 'SCALAR' });
}
