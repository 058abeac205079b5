// The ways to have axios send a request's configuration.
import type {
  Axios,
  AxiosAdapter,
  AxiosRequestConfig,
  AxiosResponse,
  AxiosStatic,
  InternalAxiosRequestConfig,
} from 'axios';
import { loadAxios } from '../../platform';
import { cannotLoad } from '../http/cannot-load';
import type { SendOptions } from '../http/client';
import { keepTunnels } from './axios-tunnel';

export type Call = (config: AxiosRequestConfig, options: SendOptions) => Promise<AxiosResponse>;

/** As much of `AbortSignal` as axios uses, without the 12 µs that a real one costs on Node 20. */
class LightSignal {
  aborted = false;
  #listener: (() => void) | undefined;

  constructor(options: SendOptions) {
    options.onAbort(() => {
      this.aborted = true;
      this.#listener?.();
    });
  }

  addEventListener(_type: string, listener: () => void): void {
    this.#listener = listener;
  }

  removeEventListener(): void {
    this.#listener = undefined;
  }
}

export function throughInstance(instance: Axios): Call {
  return (config, options) => {
    // The instance's interceptors may need a real signal.
    config.signal = options.signal;
    config.allowAbsoluteUrls = true;
    // Only a transform sees the final proxy and agent, after the defaults and interceptors.
    config.transformRequest = [
      ...[config.transformRequest ?? []].flat(),
      function (data: unknown) {
        keepTunnels(this, options);
        return data;
      },
    ];
    return instance.request(config);
  };
}

/** For an app that gave no instance. Neither way inherits the application's `axios.defaults`. */
export async function throughPackage(): Promise<Call> {
  const axios = await loadAxios().catch((cause: unknown) => {
    throw cannotLoad('axios', cause, 'The option { client: fetchClient() } does without it');
  });
  // XHR is left out as it can neither stream nor stop at a size.
  const publicly = throughInstance(new axios.Axios({ adapter: ['http', 'fetch'] }));
  const adapter = nodeAdapter(axios);
  return adapter ? throughAdapter(adapter, publicly) : publicly;
}

function nodeAdapter(axios: AxiosStatic): AxiosAdapter | undefined {
  try {
    return axios.getAdapter('http');
  } catch {
    return undefined;
  }
}

/**
 * Calls axios's Node adapter directly. With no defaults to merge and no interceptors to run,
 * `request()` only costs time: Node's global agents keep connections alive, and the adapter reads
 * the proxy variables itself. axios does not promise that an adapter accepts a bare configuration,
 * so if it fails unexpectedly, this falls back to `request()`.
 */
function throughAdapter(adapter: AxiosAdapter, publicly: Call): Call {
  let state: 'untried' | 'works' | 'broken' = 'untried';

  const directly: Call = (config, options) => {
    config.signal = new LightSignal(options);
    // Given an aborted signal, Node's adapter would reject but still send the request.
    if (config.signal.aborted) throw options.signal.reason;
    keepTunnels(config, options);
    return adapter(config as InternalAxiosRequestConfig);
  };

  const tentatively: Call = async (config, options) => {
    // Nothing can have reached a server until the event loop has turned.
    let mayBeSent = false;
    setImmediate(() => (mayBeSent = true));
    try {
      const response = await directly({ ...config }, options);
      state = 'works';
      return response;
    } catch (failure) {
      // An error with a code is an ordinary failure from axios or Node, and not a broken adapter.
      if ((failure as { code?: unknown } | undefined)?.code) throw failure;
      state = 'broken';
      if (mayBeSent) throw failure;
      return publicly(config, options);
    }
  };

  return (config, options) => {
    if (state === 'broken' || config.adapter) return publicly(config, options);
    return (state === 'works' ? directly : tentatively)(config, options);
  };
}
