import { buildSchema } from 'graphql';
import {
  ErrorResponse,
  Executor,
  GET,
  type HttpRequest,
  HttpResponse,
  POST,
  type QueryGenerator,
  Schema,
  TransportError,
  UsageError,
  bearer,
  rawQuery,
  subscribe,
} from 'snugql';
import { schemaClient, scriptedClient, sendReturn } from 'snugql/testing';
import { responseTo } from '../../support/http-server';

const url = 'https://api.test';
const ok = new HttpResponse(200, 'ok');

describe('sendReturn', () => {
  function* twoSteps(): QueryGenerator<string> {
    yield GET('/1');
    return (yield GET('/2')).text();
  }

  it('gives the result after the last response, and refuses an earlier one', () => {
    const run = twoSteps();
    run.next();
    expect(() => sendReturn(run, ok)).toThrow('yielded a request instead of returning');
    expect(sendReturn(run, ok)).toBe('ok');
  });

  it('starts a query that is not a generator', () => {
    expect(sendReturn(responseTo(GET('/')), ok)).toBe(ok);
    expect(() => sendReturn({ *[Symbol.iterator]() {} }, ok)).toThrow('without yielding');
    expect(() => sendReturn<string, HttpResponse>(twoSteps as never, ok)).toThrow(UsageError);
  });
});

describe('scriptedClient', () => {
  it('answers in order, sync or async, and records requests as they would be sent', async () => {
    const client = scriptedClient([ok, request => new HttpResponse(201, request.method)]);
    const executor = new Executor({ url, client, auth: bearer('t') });
    expect(executor.executeSync(responseTo(GET('/a'))).text()).toBe('ok');
    expect((await executor.execute(responseTo(POST('/b')))).text()).toBe('POST');
    expect(
      client.requests.map(({ href, headers }) => [href, headers.get('authorization')]),
    ).toEqual([
      [`${url}/a`, 'Bearer t'],
      [`${url}/b`, 'Bearer t'],
    ]);
  });

  it('plays an error as a broken connection', async () => {
    const client = scriptedClient(new Error(), ok, new Error());
    const executor = new Executor({ url, client, retry: { baseDelay: 0 } });
    expect((await executor.execute(responseTo(GET('/')))).text()).toBe('ok');
    await expect(executor.execute(responseTo(POST('/')))).rejects.toThrow(TransportError);
  });

  it('explains a bad reply, one it cannot wait for, and the end of the script', () => {
    const client = scriptedClient({ status: 200 } as never, async () => ok);
    const run = () => new Executor({ url, client }).executeSync(responseTo(GET('/a?key=hush')));
    expect(run).toThrow('must be, or return, an HttpResponse');
    expect(run).toThrow('cannot wait');
    expect(run).toThrow(new UsageError(`The script has no reply to request 3, GET ${url}/a`));
  });
});

describe('schemaClient', () => {
  const sdl = `
    scalar Upload
    type Query { hello(name: String!): String!, me: String, slow: Int, broken: Int }
    type Mutation { read(files: [Upload!]!): String }
    type Subscription { tick: Int }`;
  const rootValue = {
    hello: ({ name }) => `Hello, ${name}`,
    me: (_, { user }) => user,
    slow: async () => 1,
    broken: () => new Error('Out of order'),
    read: ({ files }) => files[0].text(),
  };
  const context = (request: HttpRequest) => ({ user: request.headers.get('authorization') });
  const client = schemaClient(buildSchema(sdl), { rootValue, context });
  const executor = new Executor({ url, client, auth: bearer('ann') });

  it('answers introspection, then a built query with its variables and context', async () => {
    const schema = await Schema.fromUrl(url, { client });
    const result = await executor.execute(schema.query(_ => _.hello({ name: 'Bob' }).me.slow));
    expect({ ...result }).toEqual({ hello: 'Hello, Bob', me: 'Bearer ann', slow: 1 });
  });

  it('answers executeSync unless a resolver is async', () => {
    const fixed = schemaClient(buildSchema(sdl), { rootValue, context: { user: 'cat' } });
    expect(executor.executeSync(rawQuery('{ me }'), { client: fixed })).toEqual({ me: 'cat' });
    expect(() => executor.executeSync(rawQuery('{ slow }'))).toThrow('cannot wait');
  });

  it('takes a GET and uploads', async () => {
    const params = { query: 'query ($n: String!) { hello(name: $n) }', variables: '{"n":"Al"}' };
    const response = await executor.execute(responseTo(GET('', { params })));
    expect(response.json()).toEqual({ data: { hello: 'Hello, Al' } });
    const upload = rawQuery('mutation ($files: [Upload!]!) { read(files: $files) }', {
      files: [new Blob(['text'])],
    });
    expect(await executor.execute(upload)).toEqual({ read: 'text' });
  });

  it.each([
    ['{ broken }', 'Out of order'],
    ['{ missing }', 'Cannot query field'],
    ['{', 'Syntax Error'],
  ])('reports %s as a server would', async (document, message) => {
    const running = executor.execute(rawQuery(document));
    await expect(running).rejects.toThrow(ErrorResponse);
    await expect(running).rejects.toThrow(message);
  });

  it('says that it runs no subscription', async () => {
    const events = executor.execute(subscribe(rawQuery('subscription { tick }')));
    await expect(events.next()).rejects.toThrow('does not run subscriptions');
  });

  it('refuses a request that is not GraphQL, and a schema that is none', async () => {
    expect((await executor.execute(responseTo(POST('', { content: '{' })))).status).toBe(400);
    expect(() => schemaClient(sdl as never)).toThrow('needs a graphql-js GraphQLSchema');
    expect(() => schemaClient(buildSchema('type A { b: Int }'))).toThrow('is not valid');
  });
});
