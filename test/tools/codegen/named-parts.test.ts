import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Transform } from 'class-transformer';
import { HttpResponse, Schema, SchemaError } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { mentionsIn } from '../../../src/tools/codegen/mentions';
import { chooseScalars } from '../../../src/tools/codegen/scalar-choices';
import { loadModule } from './load-module';

// Only a bundle goes without the parts that are not named.
jest.mock('../../../src/platform', () => ({
  ...jest.requireActual('../../../src/platform'),
  downloadsCode: true,
}));

const whole = Schema.fromSDL(/* GraphQL */ `
  directive @defer on INLINE_FRAGMENT
  directive @cost(most: Long) on FIELD
  scalar DateTime
  scalar Long
  scalar URI
  input Filter {
    since: DateTime
  }
  type Row {
    title: String!
    at: DateTime
    size: Long
    link: URI
  }
  type Query {
    rows(offset: Int, limit: Int, above: Long, filter: Filter): [Row!]!
  }
  type Subscription {
    added: Row
  }
`);

function textFor(program: string, scalars?: 'common') {
  const { registry } = whole;
  return generateModule(registry, chooseScalars(registry, { scalars }), mentionsIn([program]));
}

const partsFor = (program: string, scalars?: 'common') =>
  [...textFor(program, scalars).matchAll(/\$slice\.(\S+),/g)].map(([, name]) => name);

const rows = _ => _.rows(_ => _.title);
const reply = (row: string) => new HttpResponse(200, `{"data":{"rows":[${row}]}}`);
const stored = whole.serialize(whole.query(rows).load(reply('{"title":"a"}')));

describe.each<[string, (schema, module?) => unknown]>([
  ['describe', schema => schema.describe('Row').split('\n')[0]],
  ['deserialize', schema => schema.deserialize(stored).rows[0].title],
  ['fragment', schema => String(schema.fragment('Row', _ => _.title))],
  [
    'paginate',
    schema => schema.paginate(rows, 'rows', { by: { offset: 'offset' } }).toJSON().document,
  ],
  ['prepare', schema => schema.prepare('query', rows)({}).document],
  ['serialize', schema => schema.serialize(schema.query(rows).load(reply('{"title":"a"}')))],
  ['subscription', schema => schema.subscription(_ => _.added(_ => _.title)).document],
  ['subscription', schema => schema.operation('subscription { added { title } }').constructor.name],
])('in a bundle, %s', (name, use) => {
  const schemaFor = (program: string) => loadModule(textFor(program)).createSchema();

  test("gives what a whole schema's does, if the program names it", () => {
    expect(use(schemaFor(`rows title offset ${String(use)}`))).toEqual(use(whole));
  });

  test('otherwise says to generate again', () => {
    const schema = schemaFor('rows title offset added');
    expect(() => use(schema)).toThrow(SchemaError);
    expect(() => use(schema)).toThrow(new RegExp(`use of ${name} .* run snugql generate again`));
  });
});

test('in a bundle, preparing a connection or a subscription names its part too', () => {
  const uses = {
    paginate: schema =>
      schema
        .prepare('paginate', (_, $) => _.rows({ limit: $.n }, _ => _.title), 'rows', {
          by: { offset: 'offset' },
        })({ n: 2 })
        .toJSON().document,
    subscription: schema => schema.prepare('subscription', _ => _.added(_ => _.title))({}).document,
  };
  for (const [name, use] of Object.entries(uses)) {
    expect(partsFor(String(use)).sort()).toEqual(['prepare', name].sort());
    expect(use(loadModule(textFor(String(use))).createSchema())).toEqual(use(whole));
    const lacking = loadModule(textFor(String(use).replace(name, ''))).createSchema();
    expect(() => use(lacking)).toThrow(new RegExp(`use of ${name} `));
  }
});

test('in a bundle, $field declares a field if the program names it, also from a subclass', () => {
  const { Row, createSchema } = loadModule(textFor('rows @Row.$field() title'));
  class Base extends Row {}
  class Titled extends Base {}
  Base.$field('title')(Titled.prototype, 'heading');
  expect(createSchema().query(_ => _.rows(Titled)).document).toContain('heading: title');

  const bare = loadModule(textFor('Row field'));
  expect(() => bare.Row.$field()).toThrow(/use of \$field .* run snugql generate again/);
});

test('in a bundle, $with gives a class its values if the program names it', () => {
  const use = ({ Query, createSchema }) => {
    const Top = Query.$select((_, $) => _.rows({ limit: $.limit }, _ => _.title));
    return createSchema().query(Top.$with({ limit: 2 })).variables;
  };

  expect(use(loadModule(textFor(String(use))))).toEqual({ limit: 2 });
  expect(() => use(loadModule(textFor('Query.$select rows limit title')))).toThrow(
    /use of \$with .* run snugql generate again/,
  );
});

describe('in a bundle, a @Transform', () => {
  function loudTitle(
    text: string,
    build = (_, Loud) => _.rows(Loud),
    data = '"rows":[{"loud":"a"}]',
  ) {
    const module = loadModule(text);
    const Loud = (module.Row ?? module.Issue).$select(_ => _.$as('loud').title);
    Transform(({ value }) => value.toUpperCase())(Loud.prototype, 'loud');
    const query = module.createSchema().query(_ => build(_, Loud));
    return Object.values<any>(query.load(new HttpResponse(200, `{"data":{${data}}}`)))[0][0].loud;
  }

  test.each(['Transform(shout)', '@Shout() loud', '@decorators.shout loud'])(
    'is applied if the program has %s',
    mention => expect(loudTitle(textFor(`Row.$select rows title ${mention}`))).toBe('A'),
  );

  test('otherwise says to generate again', () => {
    const text = textFor(`import '@scope/name'; Row.$select rows title ada@example.test`);
    expect(() => loudTitle(text)).toThrow(/use of @Transform .* run snugql generate again/);
  });

  test('is applied by a module of format 3, which does not name it', () => {
    const text = readFileSync(join(__dirname, '../../stored/module-3-parts.txt'), 'utf8');
    const find = (_, Loud) => _.find({ by: { id: '1' } }, Loud);
    expect(loudTitle(text, find, '"find":[{"__typename":"Issue","loud":"a"}]')).toBe('A');
  });
});

test('in a bundle, a deferred reply is merged', () => {
  const build = _ => _.$defer(_ => _.rows(_ => _.title));
  const body = [
    '{"data":{},"hasNext":true}',
    '{"incremental":[{"data":{"rows":[{"title":"a"}]},"path":[]}],"hasNext":false}',
  ].map(part => `data: ${part}\n\n`);
  const parts = new HttpResponse(200, body.join(''), { 'content-type': 'text/event-stream' });
  const query = loadModule(textFor(String(build)))
    .createSchema()
    .query(build);
  expect(query.load(parts).rows[0].title).toBe('a');
});

test.each([
  ['rows title link', []],
  ['rows at', ['times']],
  ['rows filter since', ['times']],
  ['rows size', ['numbers']],
  ['rows above', ['numbers']],
  ['rows cost', ['numbers']],
  ['schema.types.Long', ['numbers']],
])('the program "%s" asks for the conversions %j', (program, parts) => {
  expect([partsFor(program), partsFor(program, 'common')]).toEqual([parts, parts]);
});

test('in a bundle, the common scalars convert whether the command or the program asks', () => {
  const program = 'rows at size link';
  const row = reply('{"at":"2020-01-02T03:04:05Z","size":9007199254740993,"link":"/a"}');
  for (const schema of [
    loadModule(textFor(program, 'common')).createSchema(),
    loadModule(textFor(program)).createSchema({ scalars: 'common' }),
  ]) {
    const [loaded] = schema.query(_ => _.rows(_ => _.at.size.link)).load(row).rows;
    expect({ ...loaded }).toEqual({
      at: new Date('2020-01-02T03:04:05Z'),
      size: 9007199254740993n,
      link: '/a',
    });
  }
});
