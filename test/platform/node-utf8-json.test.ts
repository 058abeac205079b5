import fc from 'fast-check';
import { parseUtf8Json } from '../../src/platform/node-utf8-json';

test('any text is read as JSON.parse reads it', () => {
  const text = fc.string({ unit: 'binary' }).filter(value => !value.includes('\\'));
  const property = fc.property(text, text, (key, value) => {
    const json = JSON.stringify({ [key]: value });
    expect(JSON.stringify(parseUtf8Json(Buffer.from(json)))).toBe(json);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  Buffer.from('{"a":"\\é"}'),
  Buffer.from('{"a":1é}'),
  Buffer.from('{"a":"é"}', 'latin1'),
])('what is not well-formed is left to the reader that explains it: %#', bytes => {
  expect(parseUtf8Json(bytes)).toBeUndefined();
});
