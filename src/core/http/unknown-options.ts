import { downloadsCode, isProduction } from '../../platform';
import { didYouMean } from './suggest';

/** Every name of `Options`. The compiler refuses a table that lacks one, or has one too many. */
export type OptionNames<Options> = Readonly<Record<keyof Options, true>>;

type Table = Readonly<Record<string, true>>;

/** Our names for the options of Apollo, urql, TanStack Query, SWR, axios and others. */
const OUR_NAMES: Readonly<Record<string, string>> = {
  abortSignal: 'signal',
  baseURL: 'url',
  batchInterval: 'delay',
  batchMax: 'maxSize',
  enabled: 'skip',
  endpoint: 'url',
  fetch: 'client',
  fetchPolicy: 'policy',
  maxRedirects: 'redirects',
  maxRetries: 'retry',
  onComplete: 'onEnd',
  onCompleted: 'onSuccess',
  onMutate: 'optimistic',
  operationName: 'name',
  optimisticData: 'optimistic',
  optimisticResponse: 'optimistic',
  pause: 'skip',
  refetchInterval: 'pollInterval',
  refetchOnReconnect: 'refetchOn',
  refetchOnWindowFocus: 'refetchOn',
  refetchQueries: 'update',
  refreshInterval: 'pollInterval',
  requestPolicy: 'policy',
  retries: 'retry',
  staleTime: 'maxAge',
  uri: 'url',
  withCredentials: 'credentials',
};

/**
 * Marks options that need no check, because snugql made them or has checked them already. It
 * survives a spread.
 */
export const CHECKED = /* @__PURE__ */ Symbol();

const warned = /* @__PURE__ */ new Set<string>();

function adviceFor(name: string, names: readonly string[]): string {
  const ours = Object.hasOwn(OUR_NAMES, name) ? OUR_NAMES[name]! : undefined;
  if (ours) return ` Ours is "${ours}"${names.includes(ours) ? '' : ', which is not set here'}.`;
  return didYouMean(name, names) || ' See its type for those that it has.';
}

function warn(owner: string, options: unknown, known: Table, more: Table | undefined): void {
  if (typeof options !== 'object') return;
  for (const name in options) {
    if (known[name] || more?.[name] || CHECKED in options! || warned.has(`${owner} ${name}`))
      continue;
    if (!Object.hasOwn(options!, name) || Reflect.get(options!, name) === undefined) continue;
    warned.add(`${owner} ${name}`);
    const advice = adviceFor(name, Object.keys({ ...known, ...more }));
    console.warn(`snugql: ${owner} has no option "${name}", and ignores it.${advice}`);
  }
}

/**
 * Warns once about each name in `options` that is in neither `known` nor `more`. It does not throw,
 * because a working program may pass extra properties.
 *
 * In a page's production build this function is empty, so a bundler drops its calls and their tables.
 */
export function warnOfUnknownOptions(
  owner: string,
  options: unknown,
  known: Table,
  more?: Table,
): void {
  if (isProduction) return;
  try {
    if (!downloadsCode || process.env.NODE_ENV !== 'production') warn(owner, options, known, more);
  } catch {
    // No bundler has replaced `process.env`, and this host has none.
  }
}
