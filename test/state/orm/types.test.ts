import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { Consumer } from '../../types/consumer';
import { ATLAS } from '../../support/atlas';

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

const POPULATE = `
import { EntityManager, type Executor, Field, ObjectType, type Schema, type Untyped } from 'snugql';
import { typeOf } from './assert';
import { Country, createSchema, Language, Node } from './atlas';

class Nation extends Country { shout() { return this.name.toUpperCase(); } }
@ObjectType('Country') class Plain { @Field() native!: string; greet() {} }
declare const executor: Executor;
declare const loose: Schema;
declare const flag: boolean;
const schema = createSchema();
export const em = new EntityManager(schema, executor);
export const plain: EntityManager = em;
const NL = { code: 'NL' };

export async function instancesOfGeneratedClasses() {
  const nations = await em.findMany(Nation, ['NL']);
  const filled = await em.populate(nations, _ => _.$as('tongues').languages(_ => _.name));
  typeOf(filled[0]!.tongues).is<{ name: string }[]>();
  typeOf(filled[0]!.shout()).is<string>();
  filled satisfies (Nation | null)[];
  // @ts-expect-error A null stays one.
  filled satisfies Nation[];
  // @ts-expect-error There is no other key.
  void filled[0]!.tgs;
  const one = await em.populate(nations[0]!, _ => _.languages(_ => _.name).$as('two').short({ length: 2 }));
  typeOf(one.two).is<string>();
  one satisfies Nation;
  return filled;
}

export async function resultsWithATypename() {
  const { country } = await em.execute(schema.query(_ => _.country(NL, _ => _.__typename.id.capital(_ => _.name))));
  type Old = { __typename: 'Country'; id: string; capital: { name: string } };
  typeOf(await em.populate(country, _ => _.renamedAt.$include(flag, _ => _.name)))
    .is<(Old & { renamedAt: Date | null; name?: string }) | null>();
  typeOf(await em.populate([country!], schema.fragment('Country', _ => _.code))).is<(Old & { code: string })[]>();
  typeOf(await em.populate(country!, Plain)).is<Old & { native: string }>();
  typeOf(await em.populate(country!, _ => _.capital(_ => _.letters)))
    .is<{ __typename: 'Country'; id: string; capital: { letters: number } }>();
  typeOf((await em.populate(country!, _ => _.$skip(flag, _ => _.capital(_ => _.letters)))).capital)
    .is<{ name: string } | { letters: number }>();

  const withClass = new EntityManager(createSchema({ types: [Nation] }), executor);
  typeOf(await withClass.populate(country!, _ => _.code)).is<Old & { code: string }>();
}

export async function entitiesOfSeveralTypes(instances: Node[]) {
  const { nodes } = await em.execute(schema.query(_ => _.nodes({ ids: [] }, _ => _.id)));
  for (const node of await em.populate(nodes, _ => _.name)) {
    if (node instanceof Language) typeOf(node).is<{ __typename: 'Language'; id: string; name: string }>();
  }
  typeOf((await em.populate(instances, _ => _.name))[0]!.name).is<string>();
}

export async function allElseIsLoose(nation: Nation, other: Plain, anything: Untyped) {
  typeOf((await em.populate(other, _ => _.tgs)).tgs).is<Untyped>();
  typeOf((await em.populate([nation, other], _ => _.tgs))[0]!.tgs).is<Untyped>();
  typeOf((await em.populate({ __typename: String() }, _ => _.tgs)).tgs).is<Untyped>();
  typeOf((await plain.populate(nation, _ => _.tgs)).tgs).is<Untyped>();
  typeOf((await new EntityManager(loose, executor).populate(nation, _ => _.tgs)).tgs).is<Untyped>();
  await em.populate(anything, _ => _.tgs);
  await em.populate([], _ => _.tgs);
}`;

const PATHS = `
import { Field, ObjectType, type Schema, select } from 'snugql';
import { createSchema } from './atlas';

declare const loose: Schema;
declare const path: string;
declare const key: string;
const schema = createSchema();
const EU = { code: 'EU' };
@ObjectType() class Country { @Field() name!: string }
@ObjectType() class Countries { @Field(() => Country, { name: 'nodes' }) all!: Country[] }

schema.paginate(_ => _.continent(EU, _ => _.countries(_ => _.$as('all').nodes(Country))), 'continent.countries');
schema.paginate(_ => _.continent(EU, _ => _.countries(Countries)), 'continent.countries');
schema.paginate(_ => _.continent(EU, _ => _.countries(Countries)), path);
schema.paginate(_ => _.continent(EU, _ => _.countries(Countries)), \`continent.\${key}\`);
schema.paginate(_ => _.continent(EU, select(_ => _.countries(Countries))), 'continent.countries');
schema.paginate(_ => _.continent(EU, _ => _.countries(select(_ => _.nodes(Country)))), 'continent.countries');
loose.paginate(_ => _.continent(Countries), 'any.path');`;

const PRELUDE = `import { EntityManager, type Executor } from 'snugql';
import { type Country, createSchema, type Language } from './atlas';
declare const executor: Executor, country: Country, language: Language;
const schema = createSchema();
const em = new EntityManager(schema, executor);`;

const paginate = (path: string) =>
  `schema.paginate(_ => _.continent({ code: 'EU' }, _ => _.countries(_ => _.totalCount.nodes(_ => _.name))), '${path}')`;

// prettier-ignore
const MISTAKES: [name: string, code: string, wording: RegExp][] = [
  ['populating a wrong field', 'em.populate([country], _ => _.nativ)', /'nativ' does not exist on type 'TypedBuilder<"Country".*Did you mean 'native'/],
  ['populating with a wrong argument', "em.populate(country, _ => _.short({ length: '2' }))", /'string' is not assignable to type 'number'/],
  ['populating with no selection', 'em.populate(country, _ => _.capital)', /"Country.capital needs a selection"/],
  ['populating a field that some entities lack', 'em.populate([country, language], _ => _.native)', /'native' does not exist on type 'TypedBuilder</],
  ['a wrong first key in a path', paginate('continents.countries'), /"continents is not selected at query"/],
  ['a wrong last key in a path', paginate('continent.countrys'), /"countrys is not selected at query.continent"/],
  ['a path that stops short', paginate('continent'), /"query.continent is not a connection with nodes or edges selected"/],
  ['a path to a leaf', paginate('continent.countries.totalCount'), /totalCount is not a connection/],
  ['a path to the nodes', paginate('continent.countries.nodes'), /"query.continent.countries.nodes is a list: the path must end at one connection"/],
  ['a path through a list', "schema.paginate(_ => _.continents(_ => _.countries(_ => _.nodes(_ => _.name))), 'continents.countries')", /"query.continents is a list/],
];

const PROGRAMS = { 'main.ts': PROGRAM, 'populate.ts': POPULATE, 'paths.ts': PATHS };

const project = new Consumer();
let errors: string[];
beforeAll(() => {
  project.declare();
  const { registry } = Schema.fromSDL(`${ATLAS} type Subscription { renamed: Country! }`);
  project.write('atlas.ts', generateModule(registry));
  cpSync(join(__dirname, '../../types/programs/assert.ts'), join(project.root, 'assert.ts'));
  const mistakes = [PRELUDE.replaceAll('\n', ' '), ...MISTAKES.map(([, code]) => `${code};`)];
  const files = { ...PROGRAMS, 'mistakes.ts': mistakes.join('\n') };
  for (const [file, text] of Object.entries(files)) project.write(file, text);
  errors = project.compile(Object.keys(files)).split(/^(?=\S)/m);
}, 180_000);
afterAll(() => project.remove());

const errorsAt = (place: string) => errors.filter(error => error.startsWith(place));

test.each([
  ['connections, subscriptions and entities keep their types', 'main.ts'],
  ['populate adds exactly the selected fields to entities that say their type', 'populate.ts'],
  ['a path that may be right is accepted', 'paths.ts'],
])('%s', (_, file) => {
  expect(errorsAt(file)).toEqual([]);
});

test.each(MISTAKES.map(([name, , wording], i) => [name, wording, i + 2] as const))(
  '%s is one error that says so',
  (_, wording, line) => {
    expect(errorsAt(`mistakes.ts(${line},`)).toEqual([expect.stringMatching(wording)]);
  },
);

test('nothing else is an error', () => {
  expect(errors).toHaveLength(MISTAKES.length);
});
