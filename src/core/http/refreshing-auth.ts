import { type AuthFunction, bearer } from './auth';
import type { HttpRequest } from './request';
import { isThenable } from './thenable';

type Signer = (request: HttpRequest) => HttpRequest;

/** Settings of `refreshingAuth`. */
export interface RefreshingAuthOptions {
  /** A token to start with. Without one, the first request fetches it. */
  readonly token?: string;
  /** How a token goes on a request. The default is `bearer`. */
  readonly scheme?: (token: string) => (request: HttpRequest) => HttpRequest;
}

/**
 * Token authentication that fetches a new token after a 401 and replays the request once.
 * Any number of requests rejected with the same token share one call of `fetchToken`.
 *
 * @example
 * ```ts
 * new Executor({ url, auth: refreshingAuth(() => signIn()) });
 * ```
 */
export function refreshingAuth(
  fetchToken: () => string | PromiseLike<string>,
  { token, scheme = bearer }: RefreshingAuthOptions = {},
): AuthFunction {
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

  return Object.assign(sign, { expire });
}
