import { askAbout } from './ask-about';
import { type AuthFunction, bearer } from './auth';
import { UsageError } from './errors';
import { ranInPart, saysExpired } from './expired-token';
import type { HttpRequest } from './request';
import type { HttpResponse } from './response';
import { isThenable } from './thenable';
import { type OptionNames, warnOfUnknownOptions } from './unknown-options';

type Signer = (request: HttpRequest) => HttpRequest;

/** Settings of `refreshingAuth`. */
export interface RefreshingAuthOptions {
  /** A token to start with. Without one, the first request fetches it. */
  readonly token?: string;
  /** How a token goes on a request. The default is `bearer`. */
  readonly scheme?: (token: string) => (request: HttpRequest) => HttpRequest;
  /**
   * Returns true for a response that means an expired token, if snugql does not recognize it
   * itself.
   */
  readonly expired?: (response: HttpResponse) => boolean;
  /**
   * `'always'` declares that a request whose response matches `expired` did not run, so even a
   * mutation is replayed. Without `expired`, that applies to every rejected token. A request is
   * still not replayed if its reply proves that it ran: the reply has a result, an error inside a
   * result, or an error after the first field.
   */
  readonly replay?: 'always';
}

const OPTION_NAMES: OptionNames<RefreshingAuthOptions> = {
  token: true,
  scheme: true,
  expired: true,
  replay: true,
};

/**
 * Token authentication that fetches a new token after a 401, or an error such as Apollo's
 * `UNAUTHENTICATED` or Saleor's `ExpiredSignatureError`, and replays the request once if that is safe.
 * Any number of requests rejected with the same token share one call of `fetchToken`.
 *
 * `fetchToken` must not use the same `auth`, or it waits for itself. A mutation or a POST is
 * replayed only if the reply shows that it did not run: it has no data and no error with a path,
 * and either a 4xx status or errors without a `data` key. Otherwise, unless `replay` is set, it
 * fails, and the next call gets the new token.
 *
 * @example
 * ```ts
 * new Executor({ url, auth: refreshingAuth(() => signIn()) });
 * ```
 */
export function refreshingAuth(
  fetchToken: () => string | PromiseLike<string>,
  options: RefreshingAuthOptions = {},
): AuthFunction {
  warnOfUnknownOptions('refreshingAuth', options, OPTION_NAMES);
  const { token, scheme = bearer, expired, replay } = options;
  if (replay != null && replay !== 'always')
    throw new UsageError("replay must be 'always', or left out");
  // Each token gets a signer of its own, so that identity tells an old token from a new one.
  const signerOf = (value: string): Signer => {
    const apply = scheme(value);
    const signer: Signer = request => {
      const signed = apply(request);
      signers.set(signed, signer);
      return signed;
    };
    return signer;
  };
  const signers = new WeakMap<HttpRequest, Signer>();
  let current: Signer | Promise<Signer> | undefined = token ? signerOf(token) : undefined;

  function renew(): Signer | Promise<Signer> {
    const fetched = fetchToken();
    if (!isThenable(fetched)) return signerOf(fetched);
    const pending = Promise.resolve(fetched).then(signerOf);
    pending.then(
      signer => (current = signer),
      () => (current = undefined),
    );
    return pending;
  }

  function sign(request: HttpRequest): HttpRequest | Promise<HttpRequest> {
    current ??= renew();
    return typeof current === 'function' ? current(request) : current.then(use => use(request));
  }

  function expire(rejected: HttpRequest): boolean {
    const signer = signers.get(rejected);
    if (signer && signer === current) current = undefined;
    return signer !== undefined;
  }

  function isExpired(response: HttpResponse): boolean {
    return !!askAbout(response, expired) || saysExpired(response);
  }

  function mayReplay(response: HttpResponse): boolean {
    return !!replay && (!expired || !!askAbout(response, expired)) && !ranInPart(response);
  }

  return Object.assign(sign, { expire, isExpired, mayReplay });
}
