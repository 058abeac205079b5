import type { HttpRequest } from './request';
import { keysInPath } from './url';

const PLAIN_HEADER = /^(accept(-encoding|-language)?|content-type|user-agent)$/;

/** Whatever in a request's headers and URL may be a credential, whole and in its parts. */
export function secretsOf(request?: HttpRequest): unknown[] {
  if (!request) return [];
  const { href, headers } = request;
  const secrets: unknown[] = [];
  for (const [name, value] of headers) {
    if (PLAIN_HEADER.test(name)) continue;
    // The word in front of a token, and the names of cookies, are not secret.
    const bare = value.replace(/^\w+ +/, '');
    secrets.push(value, bare, bare.replace(/(^|[;,] *)[\w.-]+=(?!=|$)/g, ' ').split(/[\s",;]/));
    const basic = /^basic ([a-z\d+/]{2,})=*$/i.exec(value)?.[1];
    // A length of 4n + 1 is not base64.
    if (basic && basic.length % 4 !== 1) {
      const bytes = Uint8Array.from(atob(basic), char => char.charCodeAt(0));
      secrets.push(new TextDecoder().decode(bytes).split(/:(.*)/s));
    }
  }
  const query = /\?([^#]*)/.exec(href)?.[1] ?? '';
  const asWritten = query.split('&').map(pair => pair.slice(pair.indexOf('=') + 1));
  return [secrets, asWritten, [...new URLSearchParams(query).values()], keysInPath(href)];
}
