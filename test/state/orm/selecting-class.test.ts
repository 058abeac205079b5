import { EntityManager, Executor, ObjectType, Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { ATLAS, atlasResolvers } from '../../support/atlas';
import { useGraphQLServer } from '../../support/graphql-server';
import { loadModule } from '../../tools/codegen/load-module';

const server = useGraphQLServer(ATLAS, atlasResolvers);
const api = loadModule(generateModule(Schema.fromSDL(ATLAS).registry));
const schema = api.createSchema();
const manager = () => new EntityManager(schema, new Executor({ url: server.url }));

class Land extends api.Country.$select(_ => _.$as('title').name.languages(_ => _.name)) {
  get label() {
    return `${this.title}: ${this.languages[0].name}`;
  }
}

test('find loads a class from $select in one batch, and then remembers it', async () => {
  const em = manager();
  const [nl, be] = await Promise.all([em.find(Land, 'C:NL'), em.find(Land, 'C:BE')]);

  expect(nl).toBeInstanceOf(Land);
  expect([nl!.label, be!.title]).toEqual(['Netherlands: Dutch', 'Belgium']);
  expect(await em.find(Land, 'C:NL')).toBe(nl);
  expect(server.received).toHaveLength(1);
});

test('find fills in an instance that was loaded with fewer fields', async () => {
  const em = manager();
  const query = schema.query(_ => _.country({ code: 'NL' }, _ => _.$on(Land, _ => _.id)));
  const { country } = await em.execute<any>(query);

  expect(await em.find(Land, 'C:NL')).toBe(country);
  expect(country.label).toBe('Netherlands: Dutch');
});

test('find loads a class that selects only through another', async () => {
  const found = await manager().find<any>(api.Country.$select(Land), 'C:NL');
  expect(found.label).toBe('Netherlands: Dutch');
});

test('populate adds fields to it', async () => {
  const em = manager();
  const nl = await em.find(Land, 'C:NL');
  await em.populate(nl, _ => _.code);

  expect([nl!.code, nl!.label]).toEqual(['NL', 'Netherlands: Dutch']);
});

test('a subclass may name a key and a finder', async () => {
  @ObjectType('Country', { key: 'code', finder: 'country' })
  class ByCode extends Land {}

  expect((await manager().find(ByCode, 'NL'))!.label).toBe('Netherlands: Dutch');
});

test('it is the nodes of a walk, or holds the connection', async () => {
  const Region = api.Continent.$select(_ => _.countries({ first: 2 }, _ => _.nodes(Land)));
  const pages = schema.paginate(_ => _.continent({ code: 'EU' }, Region), 'continent.countries');
  const walk = new Executor({ url: server.url }).execute<any>(pages);
  const lands: Land[] = [];
  for await (const land of walk as any) if (lands.push(land) === 3) break;

  expect(lands.map(land => land instanceof Land)).toEqual([true, true, true]);
  expect(new Set(lands.map(land => land.title)).size).toBe(3);
});
