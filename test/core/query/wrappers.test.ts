import {
  BaseQuery,
  GET,
  HttpResponse,
  checkStatus,
  compose,
  execute,
  mapReturn,
  mapYield,
  oneYield,
  prefixAdder,
  relay,
  retry,
  reusable,
} from 'snugql/http';
import { scriptedClient, sendReturn } from 'snugql/testing';

test('checkResponse hands load what it has parsed', () => {
  class Words extends BaseQuery<number, string[]> {
    request = GET('/');
    override checkResponse(response: HttpResponse) {
      return checkStatus(response).text().split(' ');
    }
    load(words: string[]) {
      return words.length;
    }
  }
  expect(sendReturn(new Words(), new HttpResponse(200, 'a b c'))).toBe(3);
});

test('a composed function keeps this', () => {
  const counter = {
    step: 2,
    text: compose(String, function (this: { step: number }, n: number) {
      return n * this.step;
    }),
  };
  expect(counter.text(4)).toBe('8');
});

test('a wrapped function keeps its name', () => {
  const api = compose(reusable, relay(retry), mapYield(prefixAdder('/api')), oneYield);
  expect(
    api(function getUser() {
      return GET('/user');
    }).name,
  ).toBe('getUser');
});

test('mapReturn passes on the failure of an iterator that has no throw', async () => {
  const bare = { [Symbol.iterator]: () => ({ next: () => ({ done: false, value: GET('/') }) }) };
  const options = { url: 'https://api.test', client: scriptedClient(new Error('cut')), retry: 0 };
  await expect(execute(mapReturn(String)(bare as any) as any, options)).rejects.toMatchObject({
    name: 'TransportError',
  });
});

describe('a response', () => {
  const headers = { 'content-type': 'text/xml; charset=latin1', 'content-length': 1, etag: 'e' };
  const request = GET('https://api.test/a?token=secret');
  const response = new HttpResponse(200, new Uint8Array([0xe9]), headers, request);

  it('is copied with some parts swapped', () => {
    const copy = response.replace({ status: 404 });
    expect([copy.status, copy.text(), copy.request]).toEqual([404, 'é', request]);
    expect([...copy.headers]).toEqual([...response.headers]);
    expect([...response.replace({ headers: { a: 'b' } }).headers]).toEqual([['a', 'b']]);
  });

  it('reads new text back whole, whatever charset the old had', () => {
    const copy = response.replace({ content: 'é😀' });
    expect(copy.text()).toBe('é😀');
    expect(copy.headers.toJSON()).toEqual(['content-type', 'etag']);
  });

  it('has text that is safe to log', () => {
    expect(String(response)).toBe('HTTP 200 from GET https://api.test/a');
    expect(String(new HttpResponse(204))).toBe('HTTP 204');
  });
});
