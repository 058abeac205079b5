import { EntityManager, Executor, NoValueForField, Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { loadModule } from '../../tools/codegen/load-module';
import { useGraphQLServer } from '../../support/graphql-server';
import { ATLAS, atlasResolvers } from '../../support/atlas';

const server = useGraphQLServer(ATLAS, atlasResolvers);
const api = loadModule(
  generateModule(Schema.fromSDL(ATLAS.replace('native: String!', '$& @deprecated')).registry),
);
class Land extends api.Country {}
const schema = api.createSchema({ types: [Land] });

test('a generated class selects the leaves that need no argument and are not deprecated', () => {
  expect(schema.query(_ => _.country({ code: 'NL' }, api.Country)).document).toContain(
    '{ id code name renamedAt }',
  );
});

test('find loads those fields, also into an object that lacked some', async () => {
  const em = new EntityManager(schema, new Executor({ url: server.url }));
  const { country } = await em.execute<any>(
    schema.query(_ => _.country({ code: 'NL' }, _ => _.id)),
  );
  expect(await em.find(Land, 'C:NL')).toBe(country);
  expect(await em.find(Land, 'C:NL')).toBe(country);
  expect(country.name).toBe('Netherlands');
  expect(() => country.languages).toThrow(NoValueForField);
  expect(server.received).toHaveLength(2);
});
