import { Executor, GET, HttpResponse, UsageError, execute, refreshingAuth } from 'snugql/http';
import { failureOf, responseTo } from '../../support/http-server';

const url = 'http://127.0.0.1';
const get = (path: unknown) => responseTo(GET(`/${path}`));
const tick = () => new Promise(resolve => setImmediate(resolve));

/** A client that answers a turn of the event loop later, and counts. */
function counting() {
  const seen = { now: 0, most: 0, paths: [] as string[] };
  async function send({ url }) {
    seen.most = Math.max(seen.most, ++seen.now);
    seen.paths.push(url.split('/').at(-1));
    await tick();
    seen.now--;
    if (url.endsWith('/broken')) throw new Error('Reset');
    return new HttpResponse(200, 'token');
  }
  return { seen, client: { send } };
}

const times = (count: number, run: (index: number) => Promise<unknown>) =>
  Promise.allSettled(Array.from({ length: count }, (_, index) => run(index)));

test('an executor and those derived from it share one limit, and keep their order', async () => {
  const { seen, client } = counting();
  const executor = new Executor({ url, client, concurrency: 3 });
  const all = [executor, executor.with({ timeout: 500 }), executor.with({ auth: ['a', 'b'] })];
  await times(12, index => all[index % 3].execute(get(index)));

  expect(seen.most).toBe(3);
  expect(seen.paths).toEqual(Array.from({ length: 12 }, (_, index) => String(index)));
});

test('calls of execute that are given one options object share its limit', async () => {
  const { seen, client } = counting();
  const options = { url, client, concurrency: 2 };
  await times(6, index => execute(get(index), options));

  expect([seen.most, seen.paths.length]).toEqual([2, 6]);
});

test('every kind of failure gives its place back', async () => {
  const { client } = counting();
  const executor = new Executor({ url, client, concurrency: 1, retry: false });
  const fail = () => {
    throw new Error('No');
  };
  const faults = [
    { auth: fail },
    { hooks: { request: fail } },
    { retry: { when: fail } },
    { auth: () => new Promise<never>(() => {}), timeout: 5 },
  ];
  await Promise.all(
    [executor.execute(get('broken')), ...faults.map(fault => executor.execute(get(0), fault))].map(
      call => failureOf(call),
    ),
  );

  expect((await executor.execute(get(1))).status).toBe(200);
});

test('a call that is cancelled in the queue is never sent', async () => {
  const { seen, client } = counting();
  const executor = new Executor({ url, client, concurrency: 1 });
  const controller = new AbortController();
  const calls = times(3, index =>
    executor.execute(get(index), index === 1 ? { signal: controller.signal } : {}),
  );
  controller.abort();

  expect((await calls).map(call => call.status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
  expect(seen.paths).toEqual(['0', '2']);
});

test.each([
  ['at once, with other credentials', ['id', 'secret'] as const, false],
  ['later, with none', null, true],
])('a token can be fetched through the full executor %s', async (_, auth, waits) => {
  const { seen, client } = counting();
  const signIn = async () => {
    if (waits) await tick();
    return (await executor.execute(get('login'), { auth })).text();
  };
  const executor: Executor = new Executor({
    url,
    client,
    concurrency: 1,
    auth: refreshingAuth(signIn),
  });
  await times(2, index => executor.execute(get(index)));

  expect(seen).toMatchObject({ most: 1, paths: ['login', '0', '1'] });
});

test.each([0, -1, 1.5, NaN, '2'])('concurrency: %p is refused', concurrency => {
  expect(() => new Executor({ concurrency: concurrency as number })).toThrow(UsageError);
});
