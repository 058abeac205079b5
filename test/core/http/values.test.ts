import { GET, POST, UsageError, path } from 'snugql/http';

const WHEN = new Date('2024-03-01T12:00:00.123Z');
const ESCAPED = '2024-03-01T12%3A00%3A00.123Z';

class Money {
  #cents = 5;
  double() {
    return this.#cents * 2;
  }
}

describe('params', () => {
  it.each([
    ['URLSearchParams', new URLSearchParams('a=1&b=2&a=3&0=4'), 'a=1&b=2&a=3&0=4'],
    ['a Map', new Map([['a', [1, 2]]]), 'a=1&a=2'],
    ['pairs', [['a', 1] as const, ['a', null] as const, ['a', 2n] as const], 'a=1&a=2'],
    ['a name that objects have', new URLSearchParams('__proto__=1'), '__proto__=1'],
    ['dates', { a: WHEN, b: [WHEN] }, `a=${ESCAPED}&b=${ESCAPED}`],
    ['a URL', { a: new URL('a:b') }, 'a=a%3Ab'],
    ['an object with its own text', { a: { toString: () => 'x' } as never }, 'a=x'],
  ])('are sent from %s, and kept by copies', (_, params, query) => {
    const requests = [
      GET('/', { params }),
      GET('/').withParams(params),
      GET('/', { params: { z: 1 } }).replace({ params }),
    ];
    for (const request of requests) expect(request.withHeaders({}).href).toBe(`/?${query}`);
  });

  it('replace all values of a name, and read as a record', () => {
    const request = GET('/', { params: new URLSearchParams('a=1&b=2&a=3') });
    expect(request.params).toEqual({ a: ['1', '3'], b: '2' });
    expect(request.withParams(new Map([['a', 4]])).href).toBe('/?b=2&a=4');
    expect(request.withParams({ b: undefined }).href).toBe('/?a=1&a=3');
  });

  it.each([['a=1'], [['ab']], [new Set(['a'])], [Promise.resolve({})]])('cannot be %p', params => {
    expect(() => GET('/', { params: params as never })).toThrow('params must be a record or pairs');
  });
});

test.each([
  [{ a: 1 }],
  [[{ a: 1 }]],
  [[[{ a: 1 }]]],
  [Object.create(null)],
  [new Map()],
  [new Money()],
  [new Date(NaN)],
  [Symbol('a')],
  [() => 1],
])('%p is refused where text is needed, by its place', given => {
  const value = given as never;
  expect(() => GET('/', { params: { q: value } })).toThrow(/^Parameter "q" /);
  expect(() => GET('/', { headers: { Q: value } })).toThrow(/^Header "q" /);
  expect(() => path`/a/${value}`).toThrow(/^Value 1 of a path /);
});

test('a Date is ISO text in a path or a header, unless the header takes an HTTP date', () => {
  expect(path`/${WHEN}`).toBe(`/${ESCAPED}`);
  const { headers } = GET('/', { headers: { 'X-At': WHEN, 'If-Modified-Since': WHEN } });
  expect(Object.fromEntries(headers)).toEqual({
    'x-at': '2024-03-01T12:00:00.123Z',
    'if-modified-since': 'Fri, 01 Mar 2024 12:00:00 GMT',
  });
});

describe('json', () => {
  it.each([
    [new Map([[1, 2]])],
    [new Set([1])],
    [NaN],
    [-Infinity],
    [1n],
    [new Date(NaN)],
    [new Money()],
    [new (class extends Money {})()],
    [new Uint8Array(1)],
    [new URLSearchParams('a=1')],
    [new Error('a')],
    [Promise.resolve()],
    [/a/],
    [Symbol('a')],
    [[() => 1]],
  ])('refuses %p at any depth', value => {
    expect(() => POST('/', { json: value })).toThrow(UsageError);
    expect(() => POST('/', { json: { a: [{ b: value }] } })).toThrow(UsageError);
  });

  it('names the place, unless the key may be data', () => {
    expect(() => POST('/', { json: { tags: new Set() } })).toThrow(/at "tags".*\(Set\)/);
    expect(() => POST('/', { json: { 'a@b.test': NaN } })).toThrow(/^json has a value that/);
  });

  it('sends all that JSON can hold', () => {
    class Patch {
      declare title?: string;
      constructor(values = {}) {
        Object.assign(this, values);
      }
    }
    const json = [WHEN, new URL('a:b'), new Patch(), new Patch({ a: 1, b: undefined, c() {} }), {}];
    expect(POST('/', { json }).content).toBe('["2024-03-01T12:00:00.123Z","a:b",{},{"a":1},{}]');
  });
});
