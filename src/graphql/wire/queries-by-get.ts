// Speaks GraphQL over HTTP by GET: each parameter in the URL, and all but the strings as JSON.
import { resolveClient } from '../../core/clients/resolve-client';
import type { HttpClient, SyncSendOptions } from '../../core/http/client';
import { UsageError } from '../../core/http/errors';
import { type HeadersLike, HttpHeaders } from '../../core/http/headers';
import type { HttpRequest } from '../../core/http/request';
import { HttpResponse } from '../../core/http/response';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { parseHttpUrl } from '../../core/http/url';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { readMembers } from './json-parts';
import { postedOperation } from './posted-operation';
import { requestErrors } from './request-errors';
import { type Steps, sendSteps, sendStepsSync } from './send-steps';
import { withText } from './with-text';
import { checkOrder, wrapClient } from './wrap-client';

/**
 * Settings of `queriesByGet`.
 *
 * @example
 * ```ts
 * queriesByGet(fetchClient(), { maxUrlLength: 8000 });
 * ```
 */
export interface QueriesByGetOptions {
  /** The longest URL to send. A longer one goes by POST. The default is 2,048. */
  readonly maxUrlLength?: number;
  /** Headers to set on each GET, or with `null` to remove. They go to every origin. */
  readonly headers?: HeadersLike;
}

const OPTION_NAMES: OptionNames<QueriesByGetOptions> = { maxUrlLength: true, headers: true };

// Method Not Allowed, URI Too Long, and what Node answers to a long URL.
const WANTS_POST = [405, 414, 431];

function paramsOf(body: string): Record<string, string> {
  const given = [...readMembers(body)].filter(([, json]) => json !== 'null' && json !== '{}');
  return Object.fromEntries(
    given.map(([name, json]) => [name, json[0] === '"' ? (JSON.parse(json) as string) : json]),
  );
}

/**
 * Rewrites a redirect of the GET for the executor, which knows only of the original POST. If the
 * new URL repeats the GET's parameters, they are removed, and status 307 makes the POST keep its
 * body.
 */
function redirectOfPost(response: HttpResponse, get: HttpRequest, names: string[]): HttpResponse {
  const target = parseHttpUrl(response.headers.get('location') ?? 'none:', get.url);
  if (!target || !names.some(name => target.searchParams.has(name))) return response;
  // The remaining parameters are not encoded again, since that would break a signed URL.
  const pairs = target.search.slice(1).split('&');
  target.search = pairs.filter(pair => !names.includes(pair.split('=')[0]!)).join('&');
  const headers = new HttpHeaders({ location: target.href }, response.headers);
  return new HttpResponse(307, response.content, headers);
}

/**
 * Redacts the variables in a URL that an error quotes. Later redaction would miss encoded values.
 */
function withoutQuotedVariables(response: HttpResponse): HttpResponse {
  if (response.status < 400 && !requestErrors(response).length) return response;
  const text = response.text();
  const safe = text.replace(/variables=%7B[^&\s"\\<]*/gi, 'variables=***');
  return safe === text ? response : withText(response, safe);
}

/**
 * A client that sends queries by GET, so that HTTP caches can keep their replies. Mutations and
 * queries too long for a URL go by POST.
 *
 * A query whose GET is answered with 405, 414 or 431 goes by POST. A GET keeps `Content-Type:
 * application/json` for Apollo Server's CSRF check, except under XHR. To spare a preflight, set
 * that header to `null`, and for Apollo Server add `Apollo-Require-Preflight`.
 *
 * @example
 * ```ts
 * new Executor({ url, client: queriesByGet(fetchClient()) });
 * ```
 */
export function queriesByGet(
  client?: ExecuteOptions['client'],
  options: QueriesByGetOptions = {},
): HttpClient {
  warnOfUnknownOptions('queriesByGet', options, OPTION_NAMES);
  const { maxUrlLength = 2048, headers } = options;
  const inner = resolveClient(client);
  checkOrder('queriesByGet', inner);
  if (!(typeof maxUrlLength === 'number' && maxUrlLength > 0)) {
    throw new UsageError('The maxUrlLength of queriesByGet() must be a number above 0');
  }

  function* exchange(request: HttpRequest, { manualRedirects }: SyncSendOptions): Steps {
    const operation = postedOperation(request);
    if (operation?.kind !== 'query') return yield request;
    const params = paramsOf(operation.text);
    // Content-Type stays, as Apollo Server takes a GET without one for a cross-site forgery.
    const get = request
      .replace({ method: 'GET', content: undefined })
      .withParams(params)
      .withHeaders(headers ?? {});
    if (get.href.length > maxUrlLength) return yield request;
    const response = yield get;
    if (WANTS_POST.includes(response.status)) return yield request;
    return !manualRedirects && [301, 302, 303, 307, 308].includes(response.status)
      ? redirectOfPost(response, get, Object.keys(params))
      : withoutQuotedVariables(response);
  }

  return wrapClient(inner, {
    send: (request, options) => sendSteps(inner, exchange(request, options), options),
    sendSync: (request, options) => sendStepsSync(inner, exchange(request, options), options),
  });
}
