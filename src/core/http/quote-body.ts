import { redact } from './redact';
import type { HttpResponse } from './response';
import { maskedIn } from './secrets';

const MAX_BYTES = 300;
const SECRET_KEY = /token|secret|passw|key|cookie|session|authoriz|credential/i;

/**
 * Returns a short JSON or plain-text error body to quote in a message, or '' for any other body.
 *
 * @param values The values that were sent, which are masked.
 */
export function quoteBody(response: HttpResponse, values: unknown): string {
  if (response.status < 400 || response.content.length > MAX_BYTES) return '';
  const text = response.text().trim();
  const masked = maskedIn(response.request, values);
  try {
    // Written anew, because a server may escape a value in ways that a search would miss.
    const json = JSON.stringify(JSON.parse(text), (key, value: unknown) => {
      // The server may also have sent secrets of its own.
      if (SECRET_KEY.test(key) || (key === 'data' && value)) return '***';
      return typeof value === 'string' ? redact(value, masked) : value;
    });
    return /\w/.test(json) ? redact(json, masked) : '';
  } catch {
    // Markup and broken JSON may also hide a value behind escapes, so they are not quoted.
    return /^[[{]|[<\\\uFFFD]|[^\P{Cc}\s]/u.test(text)
      ? ''
      : redact(text, masked).replace(/\s+/g, ' ');
  }
}
