/** The failure for a proxy that answered CONNECT with `status`, as a client would throw it. */
export function proxyRefusal(status: number | string): Error {
  const code = `ERR_PROXY_${status}`;
  return Object.assign(new Error(`The proxy answered CONNECT with ${status}`), { code });
}
