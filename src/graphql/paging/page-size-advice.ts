// Adds advice to a "page too large" error, since the size may be a default that the user never
// chose.
import { addToMessage } from '../../core/http/errors';
import { ErrorResponse } from '../operation/errors';
import type { PagedList } from './page-style';

// As Hot Chocolate, Graphene, Lighthouse and the servers that limit a query's cost put it.
const TOO_LARGE =
  /\b(first|last)\b.{0,60}\d|page.?size|per page|too complex|max.{0,40}\b(items|records|nodes|complexity|cost)\b/i;

/** Adds to such an error's message which argument to set, and returns the error. */
export function withSizeAdvice<E>({ sizeAdvice }: PagedList, error: E): E {
  const isAboutSize =
    sizeAdvice &&
    error instanceof ErrorResponse &&
    !error.retryAt &&
    !error.message.endsWith(sizeAdvice) &&
    error.errors.some(({ message }) => TOO_LARGE.test(String(message)));
  if (isAboutSize) addToMessage(error, `${error.message.endsWith('.') ? '' : '.'} ${sizeAdvice}`);
  return error;
}
