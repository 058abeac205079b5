import { withCaller } from '../http/caller-stack';
import { TimeoutError, clientFailure } from '../http/errors';
import type { HttpRequest } from '../http/request';
import type { HttpResponse } from '../http/response';
import { isThenable } from '../http/thenable';
import type { Query } from '../query/query';
import type { RequestTag } from '../query/request-tag';
import { race } from './abort';
import type { Session } from './session';
import { checkSigned } from './signed';
import { Transfer } from './transfer';

/** Puts one signed request on the wire. */
export type Send = (request: HttpRequest, transfer: Transfer) => Promise<HttpResponse>;

async function exchange(
  session: Session,
  yielded: HttpRequest,
  send: Send,
  signal?: AbortSignal,
): Promise<HttpResponse> {
  const { hooks, auth } = session.options;
  const [addressed, sendOptions] = session.address(yielded);
  const transfer = new Transfer(sendOptions);
  const turn = session.turnOf(addressed);
  const tag = addressed.hints.tag as RequestTag | undefined;
  let request = addressed;

  async function signAndSend(): Promise<HttpResponse> {
    const sign = (): ReturnType<Session['sign']> => session.sign(request, sendOptions);
    const signed = turn ? turn.signing(sign) : sign();
    request = checkSigned(isThenable(signed) ? await signed : signed);
    turn?.signed();
    // The caller has already been given an error, so the request must not be sent after all.
    if (transfer.aborted || signal?.aborted) throw signal?.reason;
    tag?.onSend(addressed);
    hooks?.request?.(request);
    try {
      return session.accept(request, await send(request, transfer));
    } catch (failure) {
      throw clientFailure(request, failure);
    }
  }

  const pause = turn?.pause ?? 0;
  const delay = session.delayOf(request, pause);
  // If the lane's pause covers the delay, the request waits in the queue, where a retry keeps its
  // place.
  if (delay > pause && !request.hints.isPaused) {
    await race<void>(undefined, signal, delay, resolve => resolve());
  }
  const queued = turn?.begin(!!auth, signal);
  if (queued) await queued;
  let response: HttpResponse;
  try {
    response = await race(signAndSend(), signal, sendOptions.timeout, (_, reject) =>
      reject(new TimeoutError(request, sendOptions.timeout, transfer.soFar?.())),
    );
    session.review(response, turn);
  } catch (error) {
    transfer.abort();
    tag?.onEnd();
    hooks?.error?.(error, request);
    throw error;
  } finally {
    turn?.end();
  }
  tag?.onEnd(response);
  hooks?.response?.(response, request);
  return response;
}

/** Runs a query to its end: responses are sent into it, and failures are thrown into it. */
export async function drive<T>(
  session: Session,
  query: Query<T>,
  send: Send,
  beforeEach?: () => void,
  signal = session.options.signal,
): Promise<T> {
  signal?.throwIfAborted();
  const run = session.plan(query);
  let step = run.next();
  while (!step.done) {
    // A query that catches the abort and asks again is closed, or it could loop for ever.
    if (signal?.aborted) {
      run.return(undefined as T);
      throw signal.reason;
    }
    beforeEach?.();
    try {
      step = await exchange(session, step.value, send, signal).then(
        response => run.next(response),
        (error: unknown) => run.throw(error),
      );
    } catch (error) {
      throw withCaller(error);
    }
  }
  return step.value;
}
