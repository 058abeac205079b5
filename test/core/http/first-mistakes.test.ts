import { checkStatus, execute, GET, HttpError, HttpResponse, POST, UsageError } from 'snugql/http';
import { responseTo, useServers } from '../../support/http-server';

const startServer = useServers();

test('checkStatus passes a good response on, and throws from 400 up', async () => {
  const { url } = await startServer((request, response) =>
    response.writeHead(+request.url.slice(1)).end(),
  );
  function* status(code: number) {
    return checkStatus(yield GET(`/${code}`)).status;
  }
  expect(await execute(status(399), { url })).toBe(399);
  await expect(execute(status(400), { url })).rejects.toThrow(HttpError);
});

test('URLSearchParams are sent as a form', async () => {
  const { url, received } = await startServer();
  await execute(responseTo(POST(url, { content: new URLSearchParams({ scope: 'a b&é' }) })));
  expect(received[0].headers['content-type']).toBe('application/x-www-form-urlencoded');
  expect(String(received[0].body)).toBe('scope=a+b%26%C3%A9');
});

test("a body under another client's name for it, or of the wrong type, is refused", () => {
  expect(() => POST('/', { body: 'x' } as never)).toThrow('content or json');
  expect(() => POST('/', { data: {} } as never)).toThrow('content or json');
  expect(() => new HttpResponse(200, { a: 1 } as never)).toThrow(UsageError);
});

test.each([GET('/'), '{ a }', (async function* () {})()])(
  'what is not a query is answered with what to write: %#',
  async query => {
    await expect(execute(query as never)).rejects.toThrow(/not async.*oneYield.*rawQuery/);
  },
);
