import type { SyncSendOptions } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';

/**
 * A key of everything but the body that can affect the reply. Any header may be a credential, so
 * all are included, except those for tracing.
 */
export function envelopeOf(request: HttpRequest, options: SyncSendOptions): string {
  const { method, href, headers, hints } = request;
  const { trusted, manualRedirects, credentials } = options;
  const kind = hints.graphql?.kind;
  return JSON.stringify([
    kind,
    method,
    href,
    [...headers].filter(([name]) => !hints.spanHeaders?.includes(name)).sort(),
    trusted,
    manualRedirects,
    credentials,
  ]);
}
