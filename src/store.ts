export type { AddOptions, CachedList, Draft, Edits } from './state/store/drafts/draft';
export type { Inspection } from './state/store/inspect';
export type { MutateOptions } from './state/store/mutate';
export type { Observable } from './state/store/watchers/observable';
export type { FetchOptions, StoreOptions, WatchOptions } from './state/store/options';
export type { ConnectionState, FetchPolicy, QueryState } from './state/store/watchers/states';
export type { RepositoryOptions } from './state/store/repository-writer';
export { type DraftOf, Store } from './state/store/store';
export type { SubscribeOptions, SubscriptionStatus } from './state/store/subscribe';
