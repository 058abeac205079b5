import { operationIn } from './carried-operation';
import type { HttpRequest } from './request';
import { keysInPath } from './url';

const PLAIN_HEADER = /^(accept(-encoding|-language)?|content-type|user-agent)$/;

/** Whatever in a request's headers and URL may be a credential, whole and in its parts. */
function secretsOf(request?: HttpRequest): unknown[] {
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

/** What `values` holds under any of `names`, at any depth. */
function valuesNamed(names: readonly string[], values: unknown): unknown[] {
  const found: unknown[] = [];
  const seen = new Set([values]);
  for (const value of seen) {
    if (typeof value !== 'object' || !value) continue;
    for (const [name, inner] of Object.entries(value)) {
      if (names.includes(name)) found.push(inner);
      else seen.add(inner);
    }
  }
  return found;
}

/**
 * The values to hide in a message about `request`: its credentials, and those of `values` that the
 * option `mask` selects.
 */
export function maskedIn(request: HttpRequest | undefined, values: unknown): unknown[] {
  const mask = request?.hints.mask;
  const { document = '', sent } = operationIn(request) ?? {};
  if (mask) {
    // A variable is also masked by the argument that it is passed to, as in `password: $p`.
    const places = [...document.matchAll(/\b(\w+)\s*:[\s[]*\$(\w+)/g)];
    const variables = places.flatMap(([, place, name]) => (mask.includes(place!) ? name! : []));
    values = valuesNamed([...mask, ...variables], values);
  }
  return [values, secretsOf(request), { ...sent, variables: undefined }];
}
