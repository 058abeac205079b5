import { UsageError } from '../../core/http/errors';
import { type Steps, start } from '../../core/query/query';

/**
 * Sends a query its last response, and gives its result. Take a generator's request with `next()`
 * first; a class-based query is started for you.
 *
 * @throws UsageError if the query asks for more.
 * @example
 * ```ts
 * const run = getUser('octocat');
 * expect(run.next().value).toEqual(GET('/users/octocat'));
 * expect(sendReturn(run, new HttpResponse(200, '{"id":1}'))).toEqual({ id: 1 });
 * ```
 */
export function sendReturn<T, Sent>(
  query: Iterator<unknown, T, Sent> | Steps<unknown, T, Sent>,
  response: NoInfer<Sent>,
): T {
  let run = query as Iterator<unknown, T, Sent>;
  if (typeof run?.next !== 'function') {
    run = start(query as Steps<unknown, T, Sent>);
    if (run.next().done) throw new UsageError('The query returned without yielding a request');
  }
  const step = run.next(response);
  if (step.done) return step.value;
  throw new UsageError(
    'The query yielded a request instead of returning. Take each request with next() first',
  );
}
