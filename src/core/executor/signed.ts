import { UsageError } from '../http/errors';
import { HttpRequest } from '../http/request';

/** Checks what an auth function gave back. */
export function checkSigned(signed: unknown): HttpRequest {
  if (signed instanceof HttpRequest) return signed;
  throw new UsageError('An auth function must return the request');
}
