// The framing is that of PostGraphile 5's grafserv, which test/servers runs for real.
import fc from 'fast-check';
import { HttpHeaders, execute } from 'snugql';
import { eagerly } from '../../../src/graphql/live/eager-parts';
import { partSplitter } from '../../../src/graphql/live/multipart';
import { useServers } from '../../support/http-server';
import { schema } from './api';

const serve = useServers();

const HEADERS = { 'content-type': 'multipart/mixed; boundary="-"' };
const START = '\r\n---\r\nContent-Type: application/json\r\n\r\n';
const END = '\r\n-----\r\n';
const splitter = () => eagerly(partSplitter(new HttpHeaders(HEADERS))!);

test('an event comes though the delimiter after it has not', async () => {
  const { url } = await serve((_request, response) => {
    response.writeHead(200, HEADERS).write(`${START}{"data":{"news":"a"}}`);
  });
  const events = execute(
    schema.subscription(_ => _.news),
    { url },
  );

  expect((await events.next()).value).toEqual({ news: 'a' });
  await events.return();
});

test('each part comes once and on time, wherever the text is cut', () => {
  const body = fc.constantFrom('{}', '{"data":{"a":"}"}}', '{"data":{"a":{}},"b":[{}]}');
  const property = fc.property(fc.array(body), fc.integer({ min: 1, max: 70 }), (bodies, size) => {
    const split = splitter();
    for (const text of bodies) {
      const pieces = (START + text).match(new RegExp(`.{1,${size}}`, 'gs'))!;
      expect(pieces.flatMap(piece => split(piece))).toEqual(text === '{}' ? [] : [text]);
    }
    expect(split(END)).toEqual([]);
  });
  fc.assert(property, { seed: 1 });
});

test('many heartbeats do not hold up the event after them', () => {
  const split = splitter();
  for (let count = 0; count < 200; count++) split(`${START}{}`);

  expect(split(`${START}{"data":{}}`)).toEqual(['{"data":{}}']);
});

test('a part that seems to end again and again waits for its delimiter', () => {
  const split = splitter();
  const pieces = ['{"data":[{}', ...Array(200).fill(',{}'), ']}'];

  expect([START, ...pieces].flatMap(piece => split(piece))).toEqual([]);
  expect(split(END)).toEqual([pieces.join('')]);
});
