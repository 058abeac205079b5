import type { HttpResponse } from './response';
import { parseHttpUrl } from './url';

// Commas and semicolons are plain text inside <…> and inside quotes (RFC 8288 3).
const LINK = /<([^<>]*)>((?:[^",<]|"(?:[^"\\]|\\.)*")*)/g;
const PARAMETER = /;\s*([^\s=;]+)(?:\s*=\s*(?:"((?:[^"\\]|\\.)*)"|([^\s;]*)))?/g;

/**
 * The URLs in a response's `Link` headers by lower-case relation, resolved against the response's
 * URL. Of several with one relation, the first counts.
 *
 * @example
 * ```ts
 * const { next, last } = linksOf(response);
 * ```
 */
export function linksOf(response: HttpResponse): Readonly<Partial<Record<string, string>>> {
  const links = Object.create(null) as Partial<Record<string, string>>;
  for (const [, target = '', rest = ''] of (response.headers.get('link') ?? '').matchAll(LINK)) {
    const parameters = [...rest.matchAll(PARAMETER)];
    const valueOf = (wanted: string): string | undefined => {
      const found = parameters.find(([, name]) => name?.toLowerCase() === wanted);
      return found?.[2] ?? found?.[3];
    };
    // An anchor makes it a link from some other resource (RFC 8288 3.2).
    if (valueOf('anchor')) continue;
    const url = parseHttpUrl(target, response.url)?.href ?? target;
    for (const relation of valueOf('rel')?.toLowerCase().match(/\S+/g) ?? [])
      links[relation] ??= url;
  }
  return links;
}
