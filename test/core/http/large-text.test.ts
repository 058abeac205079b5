import { HttpResponse } from 'snugql/http';

const filler = [...Buffer.from('x'.repeat(10_000))];

test.each([
  ['ASCII', filler],
  ['UTF-8', [...filler, ...Buffer.from('é😀')]],
  ['a byte-order mark', [0xef, 0xbb, 0xbf, ...filler]],
  ['bytes that are not UTF-8', [0xff, 0xc3, ...filler, 0xed, 0xa0, 0x80]],
  ['a last character that is cut short', [...filler, 0xf0, 0x9f]],
])('a large body with %s reads as the standard says', (_, bytes) => {
  const content = Uint8Array.from([0, ...bytes, 0]).subarray(1, -1);
  expect(new HttpResponse(200, content).text()).toBe(new TextDecoder().decode(content));
});

test('a large body keeps its declared charset', () => {
  const text = 'x'.repeat(10_000);
  const headers = { 'content-type': 'text/plain; charset=utf-16le' };
  expect(new HttpResponse(200, Buffer.from(text, 'utf16le'), headers).text()).toBe(text);
});
