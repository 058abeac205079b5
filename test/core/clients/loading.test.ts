// Each test gets snugql afresh, beside an axios that differs from the installed one.
import { useServers } from '../../support/http-server';

const serve = useServers();

afterEach(() => {
  jest.dontMock('axios');
  jest.resetModules();
});

function withAxios(change: (axios: any) => unknown): typeof import('snugql') {
  jest.resetModules();
  jest.doMock('axios', () => change(jest.requireActual('axios')));
  return require('snugql');
}

describe('a client that cannot load', () => {
  const missing = () => {
    throw new Error("Cannot find module 'form-data'\nRequire stack:\n- /app/axios.cjs");
  };

  test('is a UsageError with the cause, and is not tried again', async () => {
    const { GET, UsageError, execute, oneYield } = withAxios(missing);
    const { url } = await serve();
    const retry = jest.fn();
    const error = await execute(oneYield(GET)(url), { hooks: { retry } }).catch(error => error);

    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toMatch(
      /^Cannot load axios: Cannot find module 'form-data'\. .*fetchClient/,
    );
    expect(error.cause.message).toContain('Require stack');
    expect(retry).not.toHaveBeenCalled();
  });

  test('ends a subscription in place of reconnecting', async () => {
    const { execute, rawQuery, subscribe } = withAxios(missing);
    const { url } = await serve();
    const events = execute(subscribe(rawQuery('subscription { a }')), { url });

    await expect(events.next()).rejects.toThrow(/^Cannot load axios/);
  });
});

describe('an axios whose adapter cannot be called directly', () => {
  const needing = (member: string) => axios => ({
    ...axios,
    getAdapter: name => async config => {
      config[member].normalize();
      return axios.getAdapter(name)(config);
    },
  });

  test.each([
    ['has no getAdapter', axios => ({ ...axios, getAdapter: undefined })],
    ['needs headers of its own class', needing('headers')],
    ['needs a default that request() fills in', needing('transitional')],
  ])('is used through request() when it %s', async (_, change) => {
    const { POST, execute, oneYield } = withAxios(axios => {
      axios.defaults.headers.common['x-global'] = '1';
      return change(axios);
    });
    const { url, received } = await serve((_, response) => response.writeHead(404).end('none'));
    const post = () => execute(oneYield(POST)(url, { content: 'é' }));
    const responses = [...(await Promise.all([post(), post()])), await post()];

    expect(responses.map(one => [one.status, one.text()])).toEqual(Array(3).fill([404, 'none']));
    expect(received.map(({ headers }) => headers['content-length'])).toEqual(['2', '2', '2']);
    expect(received[0].headers).not.toHaveProperty('x-global');
  });

  test('never repeats a POST that it may have sent', async () => {
    const { POST, execute, oneYield } = withAxios(axios => ({
      ...axios,
      getAdapter: name => config =>
        axios
          .getAdapter(name)(config)
          .then(({ data }) => data.resume() && config.settle()),
    }));
    const { url, received } = await serve();

    await expect(execute(oneYield(POST)(url))).rejects.toHaveProperty('name', 'TransportError');
    expect(received).toHaveLength(1);
    expect((await execute(oneYield(POST)(url))).status).toBe(200);
  });
});

test("a fetch with no streams, as React Native's is, gives its whole body", async () => {
  const { GET, execute, fetchClient, oneYield } = require('snugql');
  const { url } = await serve((_, response) => response.end('whole'));
  const client = fetchClient(async (...args: [string]) =>
    Object.defineProperty(await fetch(...args), 'body', { value: undefined }),
  );

  expect((await execute(oneYield(GET)(url), { client })).text()).toBe('whole');
});
