// A query cannot wait, so its request does, while the code for reading the reply is fetched.
import { UsageError } from '../http/errors';
import type * as Eager from './merge-parts';

let eager: typeof Eager | undefined;

export function whenReady(): Promise<unknown> | undefined {
  if (eager) return undefined;
  const loading = import('./merge-parts').then(module => (eager = module));
  // The executor reports a failure, and a request that is never sent has none to report.
  loading.catch(() => {});
  return loading;
}

export function mergeParts(...args: Parameters<typeof Eager.mergeParts>): object | undefined {
  if (!eager) throw new UsageError('In a browser, @defer and @stream need execute()');
  return eager.mergeParts(...args);
}
