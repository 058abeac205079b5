// Libraries that read fields which they only might need.
import Fastify from 'fastify';
import lodash from 'lodash';
import pino from 'pino';
import { NoValueForField } from 'snugql';
import { z } from 'zod';
import { resultOf, schemaWith } from './library';

function logged(repo: object): unknown {
  let line = '';
  pino({ redact: ['repo.about'] }, { write: text => (line = text) }).info({ repo });
  return JSON.parse(line).repo;
}

async function served(repo: object): Promise<unknown> {
  const properties = { name: { type: 'string' }, about: { type: 'string' } };
  const schema = { response: { 200: { type: 'object', properties } } };
  const app = Fastify().get('/', { schema }, async () => repo);
  try {
    return await (await fetch(await app.listen({ host: '127.0.0.1', port: 0 }))).json();
  } finally {
    await app.close();
  }
}

const shape = z.object({ name: z.string(), about: z.string().optional() });

test.each<[string, (repo: any) => unknown, unknown]>([
  ["lodash's get", repo => lodash.get(repo, 'owner.login', 'none'), 'none'],
  ["lodash's keys", repo => lodash.keys(repo), ['name']],
  ['optional chaining', repo => repo.owner?.login, undefined],
  ["zod's optional fields", repo => shape.parse(repo), { name: 'a' }],
  ["pino's redact", logged, { name: 'a' }],
  ["Fastify's response schema", served, { name: 'a' }],
])("%s: an unselected field is absent with unselected: 'undefined'", async (_name, read, value) => {
  expect(await read(resultOf(schemaWith('undefined'), _ => _.name).repo)).toEqual(value);
});

test('by default such a read is an error that names the option', () => {
  const { repo } = resultOf(schemaWith('throw'), _ => _.name);
  expect(() => lodash.keys(repo)).toThrow(NoValueForField);
  expect(() => lodash.get(repo, 'about')).toThrow("unselected: 'undefined'");
});
