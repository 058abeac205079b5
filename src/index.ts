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

export { EnumBase, type EnumOptions, EnumType } from './graphql/decorators/enum-type';
export { Field, type FieldDecorator, type FieldOptions } from './graphql/decorators/field';
export { InputType } from './graphql/decorators/input-type';
export { InterfaceType } from './graphql/decorators/interface-type';
export type { Class, EnumInfo, TypeDecorator } from './graphql/decorators/metadata';
export { ObjectType, type ObjectTypeOptions } from './graphql/decorators/object-type';
export { Scalar, type ScalarOptions } from './graphql/decorators/scalar';
export { actionCable, type ActionCableOptions } from './graphql/live/action-cable';
export { appSync } from './graphql/live/app-sync';
export { incremental } from './graphql/live/incremental';
export { legacyWebSocket } from './graphql/live/legacy-web-socket';
export { subscribe } from './graphql/live/subscribe';
export type { Subscription, SubscriptionOptions } from './graphql/live/subscription';
export { rawQuery } from './graphql/makers/raw-query';
export { select } from './graphql/makers/select';
export type { TypedDocument } from './graphql/operation/document';
export { ErrorResponse, type GraphQLErrorEntry } from './graphql/operation/errors';
export { type DataOf, GraphQLQuery } from './graphql/operation/graphql-query-forms';
export { metadataOf, type ResultMetadata } from './graphql/operation/metadata';
export type { Operation, PartialResult } from './graphql/operation/operation';
export type { ErrorPolicy, OperationOptions } from './graphql/operation/plan';
export type {
  Connection,
  ConnectionPage,
  Resumable,
  WithErrors,
} from './graphql/paging/connection';
export type { PageBy, PaginateOptions } from './graphql/paging/paginate-options';
export { SchemaError } from './graphql/registry/errors';
export type { GraphQLSupport, SchemaOptions } from './graphql/registry/schema-options';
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
} from './graphql/registry/selection-errors';
export type {
  SubscriptionAttempt,
  SubscriptionTransport,
} from './graphql/registry/subscription-transport';
export { NoValueForField } from './graphql/results/errors';
export { Generated } from './graphql/results/generated';
export { validateResult } from './graphql/results/validate-result';
export { defineModule, type ModuleOptions } from './graphql/schema/define-module';
export { Schema } from './graphql/schema/schema';
export type { BuilderOf, Selected } from './graphql/schema/schema-types';
export type { Selection } from './graphql/selection/selection';
export type { Builder, OneOrMany, Selectable } from './graphql/selection/types/builder-types';
// A user's declaration files name these, for an exported class, fragment or build function.
export type { SelectingClass } from './graphql/selection/types/class-types';
export type { FieldEntry, GroupEntry, MembersEntry } from './graphql/selection/types/result-types';
export type { TypedBuilder } from './graphql/selection/types/typed-builder';
export { graphqlSupport } from './graphql/sources/graphql-support';
export type { DeserializeOptions } from './graphql/stored/deserialize';
export { defineEnum, type EnumClass } from './graphql/values/define-enum';
export { defineScalar, type ScalarClass } from './graphql/values/define-scalar';
export type { ExactJSONValue } from './graphql/values/scalar-kinds';
export {
  BigIntScalar,
  DateScalar,
  DateTimeScalar,
  JSONScalar,
  type JSONValue,
  URLScalar,
} from './graphql/values/scalars';
export type { Untyped } from './graphql/values/untyped';
export { batching, type BatchingOptions } from './graphql/wire/batching';
export { persistedQueries, type PersistedQueriesOptions } from './graphql/wire/persisted-queries';
export { queriesByGet, type QueriesByGetOptions } from './graphql/wire/queries-by-get';
export { sharedQueries } from './graphql/wire/shared-queries';
export { trustedDocuments, type TrustedDocumentsOptions } from './graphql/wire/trusted-documents';
export { UnknownDocument } from './graphql/wire/unknown-document';
export {
  EntityManager,
  type EntityManagerOf,
  type EntityManagerOptions,
} from './state/orm/entity-manager';
export {
  type ChangeSet,
  FlushError,
  type FlushOptions,
  type FlushOutcome,
} from './state/orm/flush-types';
export {
  defineRepository,
  type RepositoryDefinition,
  type RepositoryOf,
} from './state/repository/definition';
export type { OfType } from './graphql/selection/types/class-types';
export { WriteRefused } from './state/repository/write-refused';
