import { inspect } from 'node:util';
import {
  GET,
  HttpRequest,
  POST,
  UsageError,
  basicAuth,
  bearer,
  headerAdder,
  path,
  prefixAdder,
} from 'snugql/http';

describe('a request', () => {
  it('is frozen, and its copies leave it as it was', () => {
    const params = { a: 1 };
    const request = GET('/x', { params, headers: { A: '1' } });
    params.a = 2;
    request.withHeaders({ a: '2' }).withParams({ a: 3 });
    expect([request, request.params, request.hints].every(Object.isFrozen)).toBe(true);
    expect(request).toEqual(
      new HttpRequest('get', '/x', { params: { a: 1 }, headers: { a: '1' } }),
    );
    expect(request).not.toEqual(request.withHeaders({ a: '2' }));
  });

  it('sets, repeats and removes headers whatever their case', () => {
    const { headers } = GET('/', {
      headers: { Accept: 'a', Gone: 'x', List: ['1', '2'] },
    }).withHeaders({ ACCEPT: 'b', gone: undefined });
    expect(Object.fromEntries(headers)).toEqual({ accept: 'b', list: '1, 2' });
    expect(headers.get('aCCept')).toBe('b');
  });

  it.each(['a\r\nb: c', 'a\n', 'a\0', '☃'])('refuses the header value %j', value => {
    expect(() => GET('/').withHeaders({ x: value })).toThrow(UsageError);
  });

  it('refuses a bad header name without quoting it', () => {
    expect(() => GET('/', { headers: { 'Token: hush': '' } })).toThrow(
      /^A header name is not valid$/,
    );
  });

  it('writes json as the body, under the content type given if there is one', () => {
    expect(POST('/', { json: null }).content).toBe('null');
    expect(POST('/', { json: 1 }).headers.get('content-type')).toBe('application/json');
    expect(
      POST('/', { json: 1, headers: { 'Content-Type': 'a/b' } }).headers.get('content-type'),
    ).toBe('a/b');
    expect(() => POST('/', { json: 1, content: '' })).toThrow(UsageError);
  });

  it('keeps its hints and body through copies, until told otherwise', () => {
    const request = POST('/', { content: 'x', hints: { idempotent: true } }).withPrefix('/a');
    expect(request.withHints({ delay: 1 })).toMatchObject({
      content: 'x',
      hints: { idempotent: true, delay: 1 },
    });
    expect(request.replace({ content: undefined }).content).toBeUndefined();
    expect(request.replace({ json: [] }).content).toBe('[]');
  });

  it('writes params over those in the URL and leaves the rest untouched', () => {
    const params = { a: [1, 2], b: 'x&y', c: undefined, d: false };
    expect(GET('/p?a=0&sig=%7e%20', { params }).href).toBe('/p?sig=%7e%20&a=1&a=2&b=x%26y&d=false');
  });

  it.each([
    ['https://a.test/v1/', '/users', 'https://a.test/v1/users'],
    ['https://a.test', 'users:batchGet', 'https://a.test/users:batchGet'],
    ['https://a.test/v1?key=1', 'users?page=2', 'https://a.test/v1/users?key=1&page=2'],
    ['https://a.test/v1', '?page=2', 'https://a.test/v1?page=2'],
    ['https://a.test/v1', 'https://b.test/next', 'https://b.test/next'],
  ])('under %s, %s becomes %s', (prefix, url, expected) => {
    expect(prefixAdder(prefix)(GET(url)).url).toBe(expected);
  });

  it('shows no secret when logged', () => {
    const request = POST('https://me:hush@a.test/p?k=hush#hush', {
      params: { p: 'hush' },
      headers: { key: 'hush' },
      content: 'hush',
    });
    expect(String(request)).toBe('POST https://a.test/p');
    expect(
      inspect([request, request.headers], { showHidden: true }) + JSON.stringify(request),
    ).not.toContain('hush');
  });
});

describe('path', () => {
  it('keeps each value inside its own segment', () => {
    expect(path`/a/${'b/../c?d#e'}/${0}/${'\ud800'}?q=${''}`).toBe(
      '/a/b%2F..%2Fc%3Fd%23e/0/%EF%BF%BD?q=',
    );
  });

  it.each(['', '.', '..', undefined])('refuses %j, which would address another resource', value => {
    expect(() => path`/users/${value as string}/keys`).toThrow(UsageError);
  });
});

describe('auth functions', () => {
  it('write basic credentials in UTF-8, as in RFC 7617 2.1', () => {
    expect(basicAuth('test', '123£')(GET('/')).headers.get('authorization')).toBe(
      'Basic dGVzdDoxMjPCow==',
    );
  });

  it('refuse a user name with a colon, and a missing token', () => {
    expect(() => basicAuth('a:b', 'c')).toThrow(UsageError);
    expect(() => bearer(undefined as never)).toThrow(UsageError);
  });

  it('can use any header', () => {
    expect(headerAdder({ 'X-Key': 'k' })(GET('/')).headers.get('x-key')).toBe('k');
  });
});
