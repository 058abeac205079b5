import fc from 'fast-check';
import { HttpResponse, Schema, rawQuery } from 'snugql';
import { jsonFault, jsonFaultIndex } from '../../../src/core/http/json-fault';

test.each([
  ['a trailing comma', '{\n  "a": 1,\n}', 3, 1],
  ['a bare word', '{\r\n"a": [1, NaN]}', 2, 10],
  ['a missing comma', '{"a": {} "b": 2}', 1, 10],
  ['a missing colon', '{"a" 1}', 1, 6],
  ['single quotes', "{'a': 1}", 1, 2],
  ['a line break in a string', '["a\nb"]', 1, 4],
  ['a bad escape', '["C:\\dir"]', 1, 5],
  ['a leading zero', '[01]', 1, 3],
  ['the wrong bracket', '[[1}]', 1, 4],
  ['a second value', '{}\r{}', 2, 1],
  ['an early end', '{"a": "é', 1, 9],
  ['no text', '', 1, 1],
])('%s is found', (_, text, line, column) => {
  expect(jsonFault(text)).toBe(`at line ${line}, column ${column}`);
});

test('it passes over exactly what JSON.parse takes', () => {
  const piece = fc.constantFrom('', ...'{}[]",:\\ \n\t\0-.e0tu');
  const property = fc.property(fc.json(), fc.nat(), fc.nat(1), piece, (json, n, cut, put) => {
    const at = n % json.length;
    const text = `[${json.slice(0, at)}${put}${json.slice(at + cut)}]`;
    let parses = true;
    try {
      JSON.parse(text);
    } catch {
      parses = false;
    }
    // Only after a whole value is a scan of the longer text sure to stop at the same place.
    const isWhole = [' x', ',0'].every(
      (more, i) => jsonFaultIndex(text + more) === text.length + 1 - i,
    );
    expect(isWhole).toBe(parses);
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});

test('neither depth nor a long string overflows the stack', () => {
  expect(jsonFaultIndex(`${'['.repeat(1e5)}x`)).toBe(1e5);
  expect(jsonFaultIndex(`"${'a'.repeat(2e7)}\n`)).toBe(2e7 + 1);
});

test('a body, a reply and a stored result give the position, and none of the text', () => {
  const text = '{"data":\n {"a": hush}}';
  const response = new HttpResponse(200, text);
  const schema = Schema.fromSDL('type Query { a: Int }');
  for (const read of [
    () => response.json(),
    () => rawQuery('{ a }').load(response),
    () => schema.deserialize(text),
  ]) {
    expect(read).toThrow('at line 2, column 8');
    expect(read).not.toThrow('hush');
  }
});
