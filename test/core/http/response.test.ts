import { inspect } from 'node:util';
import { GET, HttpError, HttpResponse, TransportError } from 'snugql/http';

const shown = (value: unknown) =>
  inspect(value, { depth: null, showHidden: true }) + JSON.stringify(value);

describe('a response', () => {
  it.each([
    ['UTF-8 by default', Buffer.from('"é"'), undefined],
    ['a declared charset', Buffer.from('"é"', 'latin1'), 'text/plain; charset="ISO-8859-1"'],
    ['an unknown charset as UTF-8', Buffer.from('"é"'), 'text/plain; charset=utf8mb4'],
    ['a UTF-8 mark over the charset', Buffer.from('\ufeff"é"'), 'text/plain; charset=latin1'],
    ['a UTF-16LE mark', Buffer.from('\ufeff"é"', 'utf16le'), undefined],
    ['a UTF-16BE mark', Buffer.from('\ufeff"é"', 'utf16le').swap16(), undefined],
  ])('reads %s', (_, bytes, type) => {
    expect(new HttpResponse(200, bytes, { 'Content-Type': type }).json()).toBe('é');
  });

  it('says that a body is not JSON without quoting it', () => {
    const response = new HttpResponse(200, '<p>hush', { 'content-type': 'text/html; a=b' });
    expect(() => response.json()).toThrow(HttpError);
    expect(() => response.json()).toThrow(
      'The server answered 200: the body is not JSON (7 bytes, text/html)',
    );
  });

  it('has no request or URL when made by hand', () => {
    const { request, url, content } = new HttpResponse(204);
    expect([request, url, content.length]).toEqual([undefined, undefined, 0]);
  });
});

describe('an error', () => {
  const request = GET('https://a.test/p?key=hush', { headers: { authorization: 'hush' } });

  it('keeps the request and response without showing their secrets', () => {
    const response = new HttpResponse(403, 'hush', { 'set-cookie': 'hush' }, request);
    const error = new HttpError(request, response, 'no access');
    expect(error.message).toBe('GET https://a.test/p answered 403: no access');
    expect(error.response).toBe(response);
    expect(Object.keys(error)).toEqual(['name']);
    expect(shown(error)).not.toContain('hush');
  });

  it("keeps only the code of a client's failure in sight", () => {
    const failure = Object.assign(new Error('hush'), { code: 'EPIPE', config: { key: 'hush' } });
    const error = new TransportError(request, failure);
    expect(error.message).toBe('GET https://a.test/p failed: EPIPE');
    expect(error.cause).toMatchObject({ code: 'EPIPE' });
    expect(error.revealCause()).toBe(failure);
    expect(shown(error)).not.toContain('hush');
  });
});
