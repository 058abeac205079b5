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

export { EnumBase, type EnumOptions, EnumType } from './decorators/enum-type';
export { Field, type FieldDecorator, type FieldOptions } from './decorators/field';
export { InputType } from './decorators/input-type';
export { InterfaceType } from './decorators/interface-type';
export type { Class, EnumInfo, TypeDecorator } from './decorators/metadata';
export { ObjectType, type ObjectTypeOptions } from './decorators/object-type';
export { Scalar, type ScalarOptions } from './decorators/scalar';
export { incremental } from './live/incremental';
export { rawQuery } from './live/raw-query';
export { subscribe } from './live/subscribe';
export type { Subscription, SubscriptionOptions } from './live/subscription';
export type { TypedDocument } from './operation/document';
export { ErrorResponse, type GraphQLErrorEntry } from './operation/errors';
export { GraphQLQuery } from './operation/graphql-query';
export { metadataOf, type ResultMetadata } from './operation/metadata';
export type { Operation, PartialResult } from './operation/operation';
export type { ErrorPolicy, OperationOptions } from './operation/plan';
export { batching, type BatchingOptions } from './operation/wire/batching';
export { persistedQueries, type PersistedQueriesOptions } from './operation/wire/persisted-queries';
export { queriesByGet, type QueriesByGetOptions } from './operation/wire/queries-by-get';
export { sharedQueries } from './operation/wire/shared-queries';
export type { Connection, ConnectionPage, Resumable } from './orm/connection';
export type { PaginateOptions } from './orm/connection-plan';
export { EntityManager, type EntityManagerOptions } from './orm/entity-manager';
export { SchemaError } from './registry/errors';
export type { GraphQLSupport, SchemaOptions } from './registry/schema-options';
export { defineModule, type ModuleOptions } from './schema/define-module';
export type { DeserializeOptions } from './schema/deserialize';
export { graphqlSupport } from './schema/graphql-support';
export { Schema } from './schema/schema';
export type { BuilderOf, Selected } from './schema/schema-types';
export type { Builder, OneOrMany, Selectable, Untyped } from './selection/builder-types';
export {
  FieldConflict,
  InvalidArgumentType,
  InvalidSelection,
  MissingArgument,
  NoSuchArgument,
  NoSuchField,
  SelectionError,
  SelectionRequired,
  SelectionsNotSupported,
} from './selection/errors';
// A user's declaration files name these, for an exported fragment or build function.
export type { FieldEntry, GroupEntry, MembersEntry } from './selection/result-types';
export { select, type Selection } from './selection/select';
export type { TypedBuilder } from './selection/typed-builder';
export { defineEnum, type EnumClass } from './values/define-enum';
export { NoValueForField } from './values/errors';
export { Generated } from './values/generated';
export {
  BigIntScalar,
  DateScalar,
  DateTimeScalar,
  defineScalar,
  JSONScalar,
  type JSONValue,
  type ScalarClass,
  URLScalar,
} from './values/scalars';
export { validateResult } from './values/validate-result';
