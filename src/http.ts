export { type AxiosLike, axiosClient } from './clients/axios-client';
export { type FetchFunction, fetchClient } from './clients/fetch-client';
export { registerClient } from './clients/resolve-client';
export { execute, executeSync } from './executor/execute';
export { Executor } from './executor/executor';
export { executorToken } from './executor/executor-token';
export { headerAdder, prefixAdder } from './http/adders';
export { type Auth, type AuthFunction, basicAuth, bearer } from './http/auth';
export { checkStatus } from './http/check-status';
export type { ClientStream, HttpClient, SendOptions, SyncSendOptions } from './http/client';
export {
  HttpError,
  LimitError,
  SnugqlError,
  TimeoutError,
  TransportError,
  UsageError,
} from './http/errors';
export { type HeaderValue, type HeadersLike, HttpHeaders } from './http/headers';
export { linksOf } from './http/links';
export { LoadError, ValidationFailed, type ValidationFailure } from './http/load-errors';
export { path } from './http/path';
export { type RefreshingAuthOptions, refreshingAuth } from './http/refreshing-auth';
export {
  HttpRequest,
  type RequestChanges,
  type RequestContent,
  type RequestHints,
  type RequestOptions,
} from './http/request';
export { HttpResponse } from './http/response';
export type { ParamValue, Params } from './http/url';
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from './http/verbs';
export { BaseQuery } from './query/base-query';
export { compose } from './query/compose';
export { conditional } from './query/conditional';
export type { ExecuteOptions, Hooks } from './query/execute-options';
export {
  type ExecutionContext,
  type SelfExecuting,
  type StreamedResponse,
  type SyncExecutionContext,
  type SyncSelfExecuting,
  asyncExecution,
  syncExecution,
} from './query/execution';
export { type RedirectOptions, followRedirects } from './query/follow-redirects';
export { loadAs } from './query/load-as';
export { mapReturn, mapSend, mapYield } from './query/map';
export { oneYield } from './query/one-yield';
export { Page, type Pagelike, type Paginated, paginated } from './query/pagination';
export type { Query, QueryGenerator, QueryIterator } from './query/query';
export { related } from './query/related';
export { type Relay, relay } from './query/relay';
export type { ResponseCache } from './query/response-cache';
export { type RetryOptions, retry } from './query/retry';
export { reusable } from './query/reusable';
export type { OneYieldWrapper, QueryWrapper } from './query/wrapper-types';
