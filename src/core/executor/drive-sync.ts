import type { SyncSendOptions } from '../http/client';
import { UsageError, clientFailure } from '../http/errors';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { isThenable } from '../http/thenable';
import type { Query } from '../query/query';
import type { Session } from './session';
import { checkSigned } from './signed';

/** Adds the credentials. The auth function must be synchronous. */
export function signSync(
  session: Session,
  request: HttpRequest,
  sendOptions: SyncSendOptions,
): HttpRequest {
  const signed = session.sign(request, sendOptions);
  if (!isThenable(signed)) return checkSigned(signed);
  // Nobody awaits this promise, so a rejection would end the process.
  signed.then(undefined, () => {});
  throw new UsageError('executeSync cannot wait for an async auth function');
}

function exchange(session: Session, yielded: HttpRequest): HttpResponse {
  const { client, options } = session;
  if (!client.sendSync)
    throw new UsageError('executeSync needs a client with sendSync, such as syncClient()');
  const [addressed, sendOptions] = session.address(yielded);
  const turn = session.turnOf(addressed);
  const delay = session.delayOf(addressed, turn?.pause);
  if (delay) Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delay);
  let request = addressed;
  let response: HttpResponse;
  turn?.beginAtOnce();
  try {
    request = signSync(session, request, sendOptions);
    options.hooks?.request?.(request);
    try {
      response = session.accept(request, client.sendSync(request, sendOptions));
    } catch (failure) {
      throw clientFailure(request, failure);
    }
    session.review(response, turn);
  } catch (error) {
    options.hooks?.error?.(error, request);
    throw error;
  } finally {
    turn?.end();
  }
  options.hooks?.response?.(response, request);
  return response;
}

/** Runs a query to its end, blocking. */
export function driveSync<T>(session: Session, query: Query<T>): T {
  const { signal } = session.options;
  signal?.throwIfAborted();
  const run = session.plan(query);
  let step = run.next();
  while (!step.done) {
    if (signal?.aborted) {
      run.return(undefined as T);
      throw signal.reason;
    }
    let response: HttpResponse;
    try {
      response = exchange(session, step.value);
    } catch (error) {
      step = run.throw(error);
      continue;
    }
    step = run.next(response);
  }
  return step.value;
}
