import { UsageError } from '../../core/http/errors';
import type { Registry } from '../../graphql/registry/registry';
import type { Subject } from './subject';

export const SHARE_SCHEMA =
  "another schema than the manager's or the store's. Make the schema once and share it, since each call of createSchema makes a new one.";

/**
 * A manager or a store does not record the reply to another schema's operation, so edits to its
 * objects would be lost.
 *
 * @param builtBy The schema of the operation that the part has given, if it has given one.
 */
export function checkSchema(subject: Subject, part: string, builtBy: Registry | undefined): void {
  if (!builtBy || builtBy === subject.registry) return;
  throw new UsageError(
    `The "${part}" of ${subject.cls.name}'s repository was built by ${SHARE_SCHEMA}`,
  );
}
