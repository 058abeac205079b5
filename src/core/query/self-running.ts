// Wraps a query that runs itself, by standing between it and the context that it is given.
import type { HttpRequest } from '../http/request';
import { isThenable } from '../http/thenable';
import {
  type ExecutionContext,
  type SelfExecuting,
  type SyncExecutionContext,
  type SyncSelfExecuting,
  asyncExecution,
  syncExecution,
} from './execution';
import { forOneRun, onlyRunsItself } from './one-run';
import type { Query } from './query';
import { type Exchanges, signThrough, streamThrough } from './stream-through';

/** What a wrapper does to a query that runs itself. */
export interface Interception {
  /** Changes each request. */
  readonly request?: (request: HttpRequest) => unknown;
  /** Wraps each inner query that is run, and the exchange that opens each stream. */
  readonly exchanges?: Exchanges;
  /** Changes each item of a sequence, or else the result. */
  readonly result?: (value: unknown) => unknown;
}

type Runner = Partial<SelfExecuting<unknown> & SyncSelfExecuting<unknown>>;

export function intercepted(query: Runner, { request, exchanges, result }: Interception): Runner {
  const inner = (given: unknown): Query<unknown> => {
    const other = forOneRun(given) as Query<unknown>;
    const runsItself = onlyRunsItself(other);
    return (
      runsItself ? intercepted(other as Runner, { request, exchanges }) : exchanges!(other)
    ) as Query<unknown>;
  };
  const changed = request as ((request: HttpRequest) => HttpRequest) | undefined;

  const around = (context: ExecutionContext): ExecutionContext => ({
    ...context,
    execute: ((other: unknown) => context.execute(inner(other))) as ExecutionContext['execute'],
    auth: async sent =>
      changed ? context.auth(changed(sent)) : signThrough(exchanges!, context, sent),
    stream: async (sent, signal) =>
      changed
        ? context.stream(changed(sent), signal)
        : streamThrough(exchanges!, context, sent, signal),
  });
  const aroundSync = (context: SyncExecutionContext): SyncExecutionContext => ({
    ...context,
    execute: (other: unknown) => context.execute(inner(other)),
    auth: sent => context.auth(changed?.(sent) ?? sent),
  });
  const finish = (value: unknown): unknown => (result ? mapResult(value, result) : value);

  const wrapped: Runner = {};
  if (query[asyncExecution]) {
    wrapped[asyncExecution] = context =>
      finish(query[asyncExecution]!(exchanges ? around(context) : context));
  }
  if (query[syncExecution]) {
    wrapped[syncExecution] = context =>
      finish(query[syncExecution]!(exchanges ? aroundSync(context) : context));
  }
  return wrapped;
}

function mapResult(value: unknown, map: (value: unknown) => unknown): unknown {
  if (isThenable(value)) return value.then(map);
  const items = Object(value) as Record<string, unknown>;
  let mapped: object;
  if (Symbol.asyncIterator in items) {
    mapped = (async function* (): AsyncGenerator {
      for await (const item of value as AsyncIterable<unknown>) yield map(item);
    })();
  } else if (Symbol.iterator in items && 'next' in items) {
    mapped = (function* (): Generator {
      for (const item of value as Iterable<unknown>) yield map(item);
    })();
  } else return map(value);
  // Keep the other members, such as a walk's `cursor` and `errors`, and the `return` that ends a
  // subscription at once.
  for (const key of Object.getOwnPropertyNames(items)) {
    if (key !== 'next') Object.defineProperty(mapped, key, { get: () => items[key] });
  }
  return mapped;
}
