import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../src/codegen/generate-module';
import { Consumer } from '../types/consumer';
import { ATLAS } from './atlas';

const PROGRAM = `
import { EntityManager, type Executor, Field, ObjectType, type Schema } from 'snugql';
import { typeOf } from './assert';
import { createSchema } from './atlas';

declare const executor: Executor;
declare const loose: Schema;
const schema = createSchema();
const EU = { code: 'EU' };
@ObjectType() class Country { @Field() name!: string }

export async function main() {
  const byNodes = schema.paginate(_ => _.$as('eu').continent(EU, _ => _.countries(_ => _.nodes(_ => _.name))), 'eu.countries');
  for await (const node of executor.execute(byNodes)) typeOf(node).is<{ name: string }>();

  const byEdges = schema.paginate(_ => _.continent(EU, _ => _.countries(_ => _.totalCount.edges(_ => _.node(_ => _.code)))), 'continent.countries');
  for (const node of executor.executeSync(byEdges)) typeOf(node).is<{ code: string }>();
  for await (const { data } of executor.execute(byEdges.pages())) typeOf(data.continent!.countries.totalCount).is<number>();

  for await (const event of executor.execute(schema.subscription(_ => _.renamed(_ => _.name)))) {
    typeOf(event).is<{ renamed: { name: string } }>();
  }

  const untyped = loose.paginate(_ => _.continent(EU, _ => _.countries(_ => _.nodes(Country))), 'continent.countries');
  for await (const node of executor.execute(untyped)) typeOf(node.name.length + 1).is<typeof node.name.length>();

  const em = new EntityManager(schema, executor);
  typeOf(await em.find(Country, 'NL')).is<Country | null>();
  const [first] = await em.populate(await em.findMany(Country, ['NL']), _ => _.native);
  typeOf(first!.name).is<string>();
  return first!.native;
}`;

test('connections, subscriptions and entities keep their types', () => {
  const project = new Consumer();
  try {
    project.declare();
    const { registry } = Schema.fromSDL(`${ATLAS} type Subscription { renamed: Country! }`);
    project.write('atlas.ts', generateModule(registry));
    project.write('main.ts', PROGRAM);
    cpSync(join(__dirname, '../types/programs/assert.ts'), join(project.root, 'assert.ts'));
    expect(project.compile(['main.ts'])).toBe('');
  } finally {
    project.remove();
  }
}, 180_000);
