import type { AxiosRequestConfig } from 'axios';
import { tunnelTransport } from '../../platform';
import type { SendOptions } from '../http/client';
import { proxyRefusal } from './proxy-refusal';

/** Makes a final `config` use proxy tunnels that are kept open, and that an abort can close. */
export function keepTunnels(config: AxiosRequestConfig, options: SendOptions): void {
  const { url, proxy, timeout, transport, maxRedirects } = config;
  if (!tunnelTransport || transport || proxy === false || maxRedirects !== 0) return;
  if (!url?.startsWith('https:')) return;
  config.transport = tunnelTransport({
    proxy,
    timeout,
    httpsAgent: config.httpsAgent,
    onAbort: listener => options.onAbort(listener),
    refusal: proxyRefusal,
  });
}
