import { SnugqlError } from '../../core/http/errors';

/** A schema cannot be read, or classes do not match it. */
export class SchemaError extends SnugqlError {
  override name = 'SchemaError';
  /** Every mismatch that was found, a sentence each. */
  readonly problems: readonly string[];

  constructor(problems: string | readonly string[], options?: ErrorOptions) {
    const list = [problems].flat();
    const heading = list.length > 1 ? [`${list.length} mismatches with the schema:`] : [];
    super([...heading, ...list].join('\n  - '), options);
    this.problems = list;
  }
}
