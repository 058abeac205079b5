import { excuse } from './browser';
import { mistake } from './build-mode';
import { CLIENTS, useTestPage } from './scenarios';

const { openPage, startApi } = useTestPage();

describe.each(CLIENTS)('the %s client', client => {
  test('sends JSON, bytes and credentials to a url that is relative to the page', async () => {
    const { run } = await openPage();

    expect(await run('http.post', client, '/echo?a=1')).toMatchObject({
      method: 'POST',
      search: '?a=1',
      headers: {
        authorization: 'Bearer sesame',
        'x-key': 'open',
        'content-type': 'application/json',
      },
      body: '{"name":"Zoë"}',
    });
    const bytes = await run('http.postBytes', client);
    expect(bytes.body).toBe('middle');
    expect(bytes.headers).not.toHaveProperty('content-type');
  });

  test('returns any status, and retries a 503', async () => {
    const { run, tab } = await openPage();

    expect(await run('http.get', client, '/status/404')).toMatchObject({
      status: 404,
      reason: 'asked',
      body: 'As asked',
    });
    expect(await run('http.get', client, '/flaky')).toMatchObject({ status: 200, body: 'Try 2' });
    await excuse(tab, /status of (404|503)/);
  });

  // Chromium gives a 204 an empty stream, where the Fetch standard has null.
  test('returns a status that has no body', async () => {
    const { run } = await openPage();

    expect(await run('http.get', client, '/status/204')).toMatchObject({ status: 204, body: '' });
    expect(await run('http.get', client, '/status/205')).toMatchObject({ status: 205, body: '' });
    expect(await run('http.get', client, '/status/304')).toMatchObject({ status: 304, body: '' });
  });

  test('lets the browser follow a redirect, unless redirects are manual', async () => {
    const { run } = await openPage();
    const to = (status: number) => `/redirect/${status}?to=/rest/echo`;

    expect(await run('http.post', client, to(307))).toMatchObject({
      method: 'POST',
      body: '{"name":"Zoë"}',
    });
    expect(await run('http.post', client, to(303))).toMatchObject({ method: 'GET', body: '' });
    expect((await run('http.get', client, to(302))).url).toContain('/rest/redirect/302');
    expect(await run('http.get', client, to(302), { redirects: 'manual' })).toMatchObject({
      status: 0,
      body: '',
    });
  });

  test('keeps credentials from another origin, but a redirect drops only Authorization', async () => {
    const { run } = await openPage();
    const echo = `${(await startApi()).origin}/rest/echo`;
    const credentialsAt = async (url: string, options = {}) => {
      const { headers } = JSON.parse((await run('http.get', client, url, options)).body);
      return [headers.authorization, headers['x-key']];
    };

    expect(await credentialsAt(echo)).toEqual([undefined, undefined]);
    expect(await credentialsAt(echo, { authOrigins: [echo] })).toEqual(['Bearer sesame', 'open']);
    expect(await credentialsAt(`/redirect/302?to=${echo}`)).toEqual([undefined, 'open']);
  });

  test("sends cookies to another origin only under credentials: 'include', and only to its own", async () => {
    const { run } = await openPage();
    const [api, other] = [(await startApi()).origin, (await startApi()).origin];
    const name = `session-${client}`;
    const hasCookie = async (origin: string, credentials?: string) => {
      const url = `${origin}/rest/cookie/${name}`;
      return (await run('http.get', client, url, { url: api, credentials })).body.includes(name);
    };

    expect([await hasCookie(api, 'include'), await hasCookie(api, 'include')]).toEqual([
      false,
      true,
    ]);
    expect([await hasCookie(api), await hasCookie(other, 'include')]).toEqual([false, false]);
  });

  test.each(['/silent', '/stalled'])('times out on %s', async url => {
    const { run } = await openPage();
    // Loading the client is not what should time out.
    await run('http.get', client, '/echo');

    expect(await run('http.fail', client, url, { timeout: 100 })).toMatchObject({
      isOurs: true,
      name: 'TimeoutError',
    });
  });

  test("aborts with the signal's reason, and drops the connection", async () => {
    const { run, signals } = await openPage();

    expect(await run('http.abort', client)).toEqual({ threwReason: true });
    await signals.until('left');
  });

  test('stops reading at the size limit, which counts decompressed bytes', async () => {
    const { run, signals } = await openPage();
    const options = { maxResponseBytes: 10_000 };

    expect(await run('http.fail', client, '/endless', options)).toMatchObject({
      name: 'LimitError',
    });
    await signals.until('left');
    expect(await run('http.fail', client, '/zipped', options)).toMatchObject({
      name: 'LimitError',
    });
  });

  test('keeps what had arrived in the error for a body that is too large', async () => {
    const { run } = await openPage();
    const { status, body } = await run('http.fail', client, '/endless', { maxResponseBytes: 10 });

    expect([status, body?.slice(0, 10)]).toEqual([200, 'xxxxxxxxxx']);
  });

  test.each(['/reset', '/cut'])(
    'reports %s as a TransportError, without the query string',
    async url => {
      const { run, tab } = await openPage();
      const failure = await run('http.fail', client, `${url}?key=hush`, { retry: false });

      expect(failure).toMatchObject({
        isOurs: true,
        name: 'TransportError',
        message: expect.stringContaining(url),
      });
      expect(failure.message).not.toContain('hush');
      await excuse(tab, /net::ERR_(EMPTY_RESPONSE|CONNECTION_RESET|INCOMPLETE_CHUNKED_ENCODING)/);
    },
  );
});

test("the user's own axios instance sends, uploads and streams", async () => {
  const { run } = await openPage();

  expect(await run('instance.overXhr')).toEqual({
    key: 'mine',
    empty: 204,
    uploaded: { upload: ['blob application/octet-stream 6869'] },
    events: [{ caller: 'Basic YTpi' }],
  });
});

test('an axios instance on fetch drops the connection at the size limit', async () => {
  const { run, signals } = await openPage();

  expect(await run('instance.overFetch', '/endless')).toMatchObject({ name: 'LimitError' });
  await signals.until('left');
});

test('a Retry-After date beyond maxDelay ends the retries, in each form that HTTP has', async () => {
  const { run, tab } = await openPage();
  const dates = [
    'Fri, 01 Jan 2049 08:49:37 GMT',
    'Friday, 01-Jan-49 08:49:37 GMT',
    'Fri Jan  1 08:49:37 2049',
  ];
  const bodies: string[] = [];
  for (const date of dates) {
    bodies.push((await run('http.get', 'fetch', `/busy?until=${encodeURIComponent(date)}`)).body);
  }

  expect(bodies).toEqual(['Try 1', 'Try 2', 'Try 3']);
  await excuse(tab, /status of 503/);
});

test('executeSync is refused', async () => {
  const { run } = await openPage();

  expect(await run('http.block')).toMatchObject({
    name: 'UsageError',
    message: expect.stringContaining(mistake('sync', 106)),
  });
});
