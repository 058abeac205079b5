// Fields that a class converts or keeps behind an accessor, as they are managed, paged and stored.
import { Transform } from 'class-transformer';
import { MaxLength } from 'class-validator';
import {
  type Class,
  EntityManager,
  Executor,
  Field,
  LoadError,
  ObjectType,
  Schema,
  validateResult,
  ValidationFailed,
} from 'snugql';
import { useGraphQLServer } from '../../support/graphql-server';
import { ATLAS, atlas, atlasResolvers } from '../../support/atlas';

const server = useGraphQLServer(ATLAS, atlasResolvers);
beforeEach(atlas.reset);

function setUp(...types: Class[]) {
  const schema = Schema.fromSDL(ATLAS, { types });
  const executor = new Executor({ url: server.url });
  return {
    schema,
    executor,
    em: new EntityManager(schema, executor),
    revive: (value: unknown) => schema.deserialize(schema.serialize(value)),
    rename: (name: string) =>
      schema.mutation(_ => _.rename({ code: 'NL', name }, _ => _.id.$as('title').name)),
  };
}

describe('a @Transform', () => {
  @ObjectType('Language')
  class Loud {
    @Field() id!: string;
    @Field() @Transform(({ value }) => value.toUpperCase()) name!: string;
  }

  test('has no say over another field that is aliased to its property', async () => {
    const { schema, executor, revive } = setUp(Loud);
    const { country } = await executor.execute(
      schema.query(_ => _.country({ code: 'NL' }, _ => _.languages(_ => _.$as('name').id))),
    );
    expect(revive(country).languages[0].name).toBe('L:nl');
  });

  test('finds the objects below it filled, in whatever order they were stored', async () => {
    @ObjectType('Country')
    class Spoken {
      @Field() id!: string;
      @Field(() => Loud)
      @Transform(({ value }) => value.map(l => `${l.id} ${l.name}`).join())
      languages!: string;
      @Field() name!: string;
    }
    const { em, revive } = setUp(Loud);
    const dutch = await em.find(Loud, 'L:nl');
    @ObjectType('Country')
    class Listed {
      @Field() id!: string;
      @Field(() => Loud)
      @Transform(({ value }) => Object.assign(value, { label: value[0].name }))
      languages!: Loud[];
    }
    const [listed, spoken] = await Promise.all([em.find(Listed, 'C:NL'), em.find(Spoken, 'C:BE')]);
    const revived = revive([dutch, listed, spoken]);
    expect(revived[1].languages.label).toBe('DUTCH');
    expect(revived[1].languages[0]).toBe(revived[0]);
    expect(JSON.stringify(revived[2])).toBe(JSON.stringify(spoken));
  });

  test('is given the same JSON as "obj" when it is revived', async () => {
    @ObjectType('Country')
    class Described {
      @Field() @Transform(({ value, obj }) => `${value}: ${obj.languages[0].name}`) name!: string;
      @Field(() => Loud) languages!: Loud[];
    }
    const { em, revive } = setUp();
    expect(revive(await em.find(Described, 'C:NL')).name).toBe('Netherlands: Dutch');
  });

  test('that gives a managed object can be stored', async () => {
    @ObjectType('Country')
    class First {
      @Field(() => Loud, { name: 'languages' }) @Transform(({ value }) => value[0]) main!: Loud;
    }
    const { em, revive } = setUp(Loud);
    const dutch = await em.find(Loud, 'L:nl');
    const nl = await em.find(First, 'C:NL');
    expect(nl.main).toBe(dutch);
    expect(revive(nl).main.name).toBe('DUTCH');
  });

  test('that a mutation has run again can be stored', async () => {
    @ObjectType('Country')
    class Shouted {
      @Field() @Transform(({ value }) => `${value}!`) name!: string;
    }
    const { em, revive, rename } = setUp();
    const nl = await em.find(Shouted, 'C:NL');
    await em.execute(rename('Holland'));
    expect([nl.name, revive(nl).name]).toEqual(['Holland!', 'Holland!']);
  });

  test("that reads other fields does not fail another class's mutation", async () => {
    @ObjectType('Country')
    class Labelled {
      @Field() code!: string;
      @Field() @Transform(({ value, obj }) => `${value} (${obj.code})`) name!: string;
    }
    const { em, rename } = setUp();
    const nl = await em.find(Labelled, 'C:NL');
    await em.execute(rename('Holland'));
    expect(await em.find(Labelled, 'C:NL')).toBe(nl);
    expect(nl.name).toBe('Holland (NL)');
  });
});

describe('a field behind an accessor', () => {
  @ObjectType('Country')
  class Guarded {
    #id: string;
    #name: string;
    @Field() get id() {
      return this.#id;
    }
    set id(id) {
      this.#id = id;
    }
    @Field() @MaxLength(7) get name() {
      return this.#name;
    }
    set name(name) {
      this.#name = name;
    }
    greet() {
      return `Hello, ${this.#name}`;
    }
  }

  test('is stored', async () => {
    const { em, revive } = setUp();
    expect(revive(await em.find(Guarded, 'C:NL')).name).toBe('Netherlands');
  });

  test('is revived through its setter after a @Transform', async () => {
    @ObjectType('Country')
    class Shouted extends Guarded {}
    Transform(({ value }) => `${value}!`)(Shouted.prototype, 'name');
    const { em, revive } = setUp();
    expect(revive(await em.find(Shouted, 'C:NL')).greet()).toBe('Hello, Netherlands!');
  });

  test('identifies its object, and is kept up to date', async () => {
    const { em, rename } = setUp();
    const nl = await em.find(Guarded, 'C:NL');
    await em.execute(rename('Holland'));
    expect(nl.greet()).toBe('Hello, Holland');
    expect(await em.find(Guarded, 'C:NL')).toBe(nl);
  });

  test('is validated', async () => {
    const [be, nl] = await setUp().em.findMany(Guarded, ['C:BE', 'C:NL']);
    expect(validateResult(be)).toBe(be);
    expect(() => validateResult(nl)).toThrow(ValidationFailed);
  });

  test('may lie on the way to a connection', async () => {
    @ObjectType('Continent')
    class Continent {
      #countries: unknown;
      @Field() get countries() {
        return this.#countries;
      }
      set countries(countries) {
        this.#countries = countries;
      }
    }
    const { schema, executor } = setUp(Continent);
    const walk = schema.paginate(
      _ => _.continent({ code: 'SA' }, _ => _.countries(_ => _.nodes(_ => _.code))),
      'continent.countries',
    );
    const codes = [];
    for await (const { code } of executor.execute(walk)) codes.push(code);
    expect(codes).toContain('BR');
  });
});

test('stored text that nests deeper than the stack is a LoadError', () => {
  const root = `${'{"list":['.repeat(50_000)}${']}'.repeat(50_000)}`;
  const text = `{"format":"snugql-result","version":1,"shapes":[],"objects":[],"root":${root}}`;
  expect(() => setUp().schema.deserialize(text)).toThrow(LoadError);
});
