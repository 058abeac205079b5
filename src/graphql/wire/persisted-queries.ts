// Speaks Apollo's automatic persisted queries, version 1: the hash, then on a miss hash and text.
import { resolveClient } from '../../core/clients/resolve-client';
import type { HttpClient } from '../../core/http/client';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { type OptionNames, warnOfUnknownOptions } from '../../core/http/unknown-options';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { sha256 } from '../../platform';
import { BoundedCache } from '../values/bounded-cache';
import { isRecord } from '../values/json-value';
import { readMembers, tryParse, writeMembers } from './json-parts';
import { type PostedOperation, postedOperation } from './posted-operation';
import { requestErrors } from './request-errors';
import { type Steps, sendSteps, sendStepsSync } from './send-steps';
import { wrapClient } from './wrap-client';

/**
 * Settings of `persistedQueries`.
 *
 * @example
 * ```ts
 * persistedQueries(fetchClient(), { mutations: true });
 * ```
 */
export interface PersistedQueriesOptions {
  /** Also hash mutations. One is sent again only if the server says that it lacks the text. */
  readonly mutations?: boolean;
}

const OPTION_NAMES: OptionNames<PersistedQueriesOptions> = { mutations: true };

interface Endpoint {
  /** Whether the server supports persisted queries. It is undefined until a reply shows that. */
  persists?: boolean;
  /** How often a hash was refused for no clear reason, and the text then ran. */
  unclearRefusals: number;
}

interface Candidate {
  readonly operation: PostedOperation;
  readonly endpoint: Endpoint;
  readonly hash: ReturnType<typeof sha256>;
}

const MAX_UNCLEAR_REFUSALS = 3;
const ASKS_FOR_TEXT = /query|document|operation|syntax/i;

type Verdict = 'answered' | 'missed' | 'unsupported' | 'refused' | 'failed';

function verdictOf(response: HttpResponse): Verdict {
  // The status tells little: a miss is a 200 from Apollo Server and a 404 from Yoga.
  const errors = requestErrors(response);
  const says = (message: string, code: string): boolean =>
    errors.some(
      error =>
        error.message === message || (isRecord(error.extensions) && error.extensions.code === code),
    );
  if (says('PersistedQueryNotSupported', 'PERSISTED_QUERY_NOT_SUPPORTED')) return 'unsupported';
  if (says('PersistedQueryNotFound', 'PERSISTED_QUERY_NOT_FOUND')) return 'missed';
  if (response.status === 200) return errors.length ? 'refused' : 'answered';
  return response.status === 400 || response.status === 422 ? 'refused' : 'failed';
}

/**
 * Whether the server ran the operation. Status 200 is no proof: a maintenance page may have it too.
 */
function hasRun(response: HttpResponse): boolean {
  const body = verdictOf(response) === 'answered' && tryParse(response.text());
  if (!isRecord(body)) return false;
  const errors = Array.isArray(body.errors) ? body.errors.filter(isRecord) : [];
  return isRecord(body.data) || errors.some(error => error.path);
}

/**
 * Whether a refusal is about the missing query text, and not something temporary like a rate limit.
 */
function asksForText(refusal: HttpResponse): boolean {
  const messages = requestErrors(refusal).map(({ message }) => JSON.stringify(message));
  return ASKS_FOR_TEXT.test(messages.join());
}

function* exchange(request: HttpRequest, { operation, endpoint }: Candidate, hash?: string): Steps {
  if (!hash) return yield request;
  const members = readMembers(operation.text);
  const extensions = readMembers(members.get('extensions') ?? '{}');
  extensions.set('persistedQuery', `{"version":1,"sha256Hash":"${hash}"}`);
  const withDocument = writeMembers(members.set('extensions', writeMembers(extensions)));
  members.delete('query');

  let response = yield request.replace({ content: writeMembers(members) });
  let verdict = verdictOf(response);
  if (endpoint.persists === undefined && (verdict === 'missed' || hasRun(response))) {
    endpoint.persists = true;
  }
  if (verdict === 'missed') {
    response = yield request.replace({ content: withDocument });
    verdict = verdictOf(response);
  }
  if (verdict === 'unsupported') {
    endpoint.persists = false;
    return yield request;
  }
  // A server without persisted queries complains that the text is missing, in words of its own.
  if (verdict === 'refused' && !endpoint.persists && operation.kind === 'query') {
    const isClear = asksForText(response);
    response = yield request;
    if (hasRun(response) && (isClear || ++endpoint.unclearRefusals >= MAX_UNCLEAR_REFUSALS))
      endpoint.persists ??= false;
  }
  return response;
}

/**
 * A client that sends a query's hash in place of its text, and the text only if the server lacks
 * it.
 *
 * After `PersistedQueryNotFound`, it sends the hash with the text. It stops sending hashes to an
 * endpoint that has answered `PersistedQueryNotSupported`, has complained that the text is missing,
 * or has refused three hashes whose text then succeeded. Replies that are not GraphQL do not count.
 * A hashed mutation is sent again only after one of the two errors named here.
 *
 * @example
 * ```ts
 * new Executor({ url, client: persistedQueries(queriesByGet()) });
 * ```
 */
export function persistedQueries(
  client?: ExecuteOptions['client'],
  options: PersistedQueriesOptions = {},
): HttpClient {
  warnOfUnknownOptions('persistedQueries', options, OPTION_NAMES);
  const { mutations = false } = options;
  const inner = resolveClient(client);
  const endpoints = new BoundedCache<Endpoint>();
  const hashes = new BoundedCache<Candidate['hash']>();

  function candidateOf(request: HttpRequest): Candidate | undefined {
    const operation = postedOperation(request);
    if (!operation || (operation.kind === 'mutation' && !mutations)) return undefined;
    const { query, extensions } = operation.params;
    const hasRoom = extensions == null || (isRecord(extensions) && !extensions.persistedQuery);
    const endpoint = endpoints.get(inner, request.url.split('?')[0]!, () => ({
      unclearRefusals: 0,
    }));
    if (typeof query !== 'string' || !hasRoom || endpoint.persists === false) return undefined;
    return { operation, endpoint, hash: hashes.get(inner, query, () => sha256(query)) };
  }

  const overrides: HttpClient = {
    async send(request, options) {
      const candidate = candidateOf(request);
      if (!candidate) return inner.send(request, options);
      return sendSteps(inner, exchange(request, candidate, await candidate.hash), options);
    },
    sendSync(request, options) {
      const candidate = candidateOf(request);
      if (typeof candidate?.hash !== 'string') return inner.sendSync!(request, options);
      return sendStepsSync(inner, exchange(request, candidate, candidate.hash), options);
    },
  };
  return wrapClient(inner, overrides, true);
}
