// HTTPS through a proxy (CONNECT, RFC 9110 9.3.6). axios chooses the proxy, but its own agent closes
// each tunnel after one request, and cannot give up on a proxy that does not answer.
import type { ClientRequest, IncomingMessage } from 'node:http';
import type { Agent, RequestOptions } from 'node:https';
import type { Duplex } from 'node:stream';
import { builtins } from './node-builtins';
import type { TunnelTerms } from './platform';

type Options = RequestOptions & { tunnelTerms: TunnelTerms };
type Done = (failure: Error | null, socket?: Duplex) => void;

const VARIABLES = ['https_proxy', 'HTTPS_PROXY', 'all_proxy', 'ALL_PROXY'];

/**
 * Our tunnel agents, keyed by the axios agent that each replaces. axios keeps one for each proxy
 * and TLS settings.
 */
const agents = /* @__PURE__ */ new WeakMap<object, Agent>();

/** The proxy of an agent that axios made. An agent that the user supplied is left alone. */
function proxyOf(agent: unknown): RequestOptions | undefined {
  const marks = Object.getOwnPropertySymbols(Object(agent));
  const isOfAxios = marks.some(mark => mark.description === 'axios.http.installedTunnel');
  return isOfAxios ? (agent as { proxy?: RequestOptions }).proxy : undefined;
}

function connect(proxy: RequestOptions, { host, port, tunnelTerms }: Options, done: Done): void {
  const authority = `${host?.includes(':') ? `[${host}]` : host}:${port}`;
  const credentials = proxy.auth && Buffer.from(proxy.auth).toString('base64');
  const request = (proxy.protocol === 'https:' ? builtins.https() : builtins.http()).request({
    ...proxy,
    method: 'CONNECT',
    path: authority,
    headers: {
      host: authority,
      ...(credentials && { 'proxy-authorization': `Basic ${credentials}` }),
    },
    auth: undefined,
    agent: false,
    // Node would take the SNI name from the Host header, which names the origin. An IP address gets
    // none.
    servername: /^[\d.]+$|:/.test(proxy.host!) ? '' : proxy.host!,
  });
  // Once there is a tunnel this does nothing, as the request has let go of its socket.
  tunnelTerms.onAbort(() => request.destroy());
  request.on('error', done).on('connect', ({ statusCode = 0 }, socket) => {
    if (statusCode >= 200 && statusCode < 300) return done(null, socket);
    socket.destroy();
    done(tunnelTerms.refusal(statusCode));
  });
  request.end();
}

function tunnelAgent(proxy: RequestOptions, keepAlive: boolean): Agent {
  // An idle tunnel is kept as long as Node's global agent keeps a connection.
  const agent = new (builtins.https().Agent)({ keepAlive, timeout: 5000 });
  const secure = agent.createConnection.bind(agent) as (options: object) => Duplex;
  return Object.assign(agent, {
    createConnection(options: Options, done: Done): void {
      connect(proxy, options, (failure, socket) => {
        if (failure) return done(failure);
        try {
          done(null, secure({ ...options, socket }));
        } catch (badSettings) {
          socket!.destroy();
          done(badSettings as Error);
        }
      });
    },
  });
}

function tunnelled(options: RequestOptions, tunnelTerms: TunnelTerms): RequestOptions | Options {
  const proxy = proxyOf(options.agent);
  if (!proxy) return options;
  const settings = ((tunnelTerms.httpsAgent ?? builtins.https().globalAgent) as Agent).options;
  const key = options.agent as object;
  if (!agents.has(key)) agents.set(key, tunnelAgent(proxy, settings?.keepAlive !== false));
  return { ...settings, timeout: undefined, ...options, agent: agents.get(key), tunnelTerms };
}

export function nodeTunnelTransport(terms: TunnelTerms): object | undefined {
  if (!terms.proxy && !VARIABLES.some(name => process.env[name])) return undefined;
  return {
    request(options: RequestOptions, respond: (response: IncomingMessage) => void): ClientRequest {
      const library = options.protocol === 'https:' ? builtins.https() : builtins.http();
      const request = library.request(tunnelled(options, terms), respond);
      if (!terms.timeout) return request;
      // axios times the wait for a connection only on a transport of its own.
      const timer = setTimeout(() => request.emit('timeout'), terms.timeout);
      const stop = (): void => clearTimeout(timer);
      return request.once('response', stop).once('close', stop);
    },
  };
}
