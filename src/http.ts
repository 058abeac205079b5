export { type AxiosLike, axiosClient } from './core/clients/axios-client';
export { type FetchFunction, fetchClient } from './core/clients/fetch-client';
export { registerClient } from './core/clients/resolve-client';
export { execute, executeSync } from './core/executor/execute';
export { Executor } from './core/executor/executor';
export { executorToken } from './core/executor/executor-token';
export { headerAdder, prefixAdder } from './core/http/adders';
export { type Auth, type AuthFunction, basicAuth, bearer } from './core/http/auth';
export { checkStatus } from './core/http/check-status';
export type { ClientStream, HttpClient, SendOptions, SyncSendOptions } from './core/http/client';
export {
  HttpError,
  LimitError,
  SnugqlError,
  TimeoutError,
  TransportError,
  UsageError,
} from './core/http/errors';
export { type HeaderValue, type HeadersLike, HttpHeaders } from './core/http/headers';
export { linksOf } from './core/http/links';
export { LoadError, ValidationFailed, type ValidationFailure } from './core/http/load-errors';
export type { ParamValue, Params, ParamsLike } from './core/http/params';
export { path } from './core/http/path';
export { type RefreshingAuthOptions, refreshingAuth } from './core/http/refreshing-auth';
export {
  HttpRequest,
  type RequestChanges,
  type RequestContent,
  type RequestHints,
  type RequestOptions,
} from './core/http/request';
export { HttpResponse, type ResponseChanges } from './core/http/response';
export type { TextValue } from './core/http/value-text';
export { DELETE, GET, HEAD, OPTIONS, PATCH, POST, PUT } from './core/http/verbs';
export { BaseQuery } from './core/query/base-query';
export { compose } from './core/query/compose';
export { conditional } from './core/query/conditional';
export type { ExecuteOptions, Hooks } from './core/query/execute-options';
export {
  type ExecutionContext,
  type SelfExecuting,
  type StreamedResponse,
  type SyncExecutionContext,
  type SyncSelfExecuting,
  asyncExecution,
  syncExecution,
} from './core/query/execution';
export { type RedirectOptions, followRedirects } from './core/query/follow-redirects';
export { loadAs } from './core/query/load-as';
export { mapReturn, mapSend, mapYield } from './core/query/map';
export { oneYield } from './core/query/one-yield';
export { Page, type Pagelike, type Paginated, paginated } from './core/query/pagination';
export type { Query, QueryGenerator, QueryIterator } from './core/query/query';
export { related } from './core/query/related';
export { type Relay, relay } from './core/query/relay';
export type { ResponseCache } from './core/query/response-cache';
export { type RetryOptions, retry } from './core/query/retry';
export { reusable } from './core/query/reusable';
export type { OneYieldWrapper, QueryWrapper } from './core/query/wrapper-types';
