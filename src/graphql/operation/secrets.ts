import { redact } from '../../core/http/redact';
import type { HttpRequest } from '../../core/http/request';
import { maskedIn } from '../../core/http/secrets';

const MAX_QUOTE = 500;

/**
 * Redacts and shortens a server's text, since servers quote the values and credentials they refuse.
 */
export function withoutSecrets(text: string, variables: unknown, request?: HttpRequest): string {
  const safe = redact(text, maskedIn(request, variables));
  return safe.length > MAX_QUOTE ? `${safe.slice(0, MAX_QUOTE)}…` : safe;
}
