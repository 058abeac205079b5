// A user's program for the rules that rest on a runtime's own HTTP stack.
import { GET, execute, fetchClient, oneYield } from 'snugql/http';
import type { ExecuteOptions, HttpClient } from 'snugql/http';

export async function transportJob(url: string) {
  async function through(client?: HttpClient) {
    const get = (path: string, options?: ExecuteOptions) =>
      execute(oneYield(GET)(path), { url, client, retry: false, ...options }).then(
        response => `${response.status} ${response.text().length}`,
        (error: Error) => error.name,
      );
    let hops = 0;
    return {
      followed: await get('/moved', { hooks: { request: () => void hops++ } }),
      hops,
      manual: await get('/moved', { redirects: 'manual' }),
      tooLarge: await get('/zipped', { maxResponseBytes: 1000 }),
      stalled: await get('/stalled', { timeout: 300 }),
      reset: await get('/reset'),
    };
  }
  return { default: await through(), fetch: await through(fetchClient()) };
}
