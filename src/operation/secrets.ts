import type { HttpRequest } from '../http/request';
import { redact } from '../values/redact';

const MAX_QUOTE = 500;

/** A server's words, fit for a message: servers quote the values and credentials they refuse. */
export function withoutSecrets(text: string, variables: unknown, request?: HttpRequest): string {
  const sent: unknown[] = [variables];
  for (const [name, value] of request?.headers ?? []) {
    if (name === 'accept' || name === 'content-type') continue;
    sent.push(
      value,
      value.split(/[\s;=]/).filter(part => part.length > 7),
    );
    const basic = /^basic ([a-z\d+/]{4,})=*$/i.exec(value)?.[1];
    // A length of 4n + 1 is not base64.
    if (basic && basic.length % 4 !== 1) sent.push(atob(basic).split(':'));
  }
  sent.push([...new URLSearchParams(request?.href.split('?')[1]).values()]);
  const safe = redact(text, sent);
  return safe.length > MAX_QUOTE ? `${safe.slice(0, MAX_QUOTE)}…` : safe;
}
