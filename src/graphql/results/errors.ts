import { SnugqlError } from '../../core/http/errors';

/** A field was read that the query did not select. */
export class NoValueForField extends SnugqlError {
  override name = 'NoValueForField';
}
