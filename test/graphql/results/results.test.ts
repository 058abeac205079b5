import { inspect } from 'node:util';
import { Transform } from 'class-transformer';
import {
  defineScalar,
  execute,
  Field,
  HttpResponse,
  LoadError,
  NoValueForField,
  ObjectType,
  Schema,
} from 'snugql';
import {
  DateTime,
  FORGE,
  forgeResolvers,
  HELLO,
  Language,
  Repo,
  thrownBy,
  URI,
} from '../../support/forge';
import { useGraphQLServer } from '../../support/graphql-server';

const server = useGraphQLServer(FORGE, forgeResolvers);
const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo] });
const repository = async build =>
  (
    await execute<any>(
      schema.query(_ => _.repository(HELLO, build)),
      { url: server.url },
    )
  ).repository;
const replyWith = data => new HttpResponse(200, JSON.stringify({ data }));

test('methods, getters, initialisers and #private members work', async () => {
  @ObjectType('Repository')
  class Counted {
    @Field() name!: string;
    #reads = 0;
    notes = ['new'];
    read() {
      return `${this.name} ${++this.#reads}`;
    }
  }
  const repo = await repository(Counted);
  expect([repo.read(), repo.read(), repo.notes]).toEqual([
    'hello-world 1',
    'hello-world 2',
    ['new'],
  ]);
  expect(repo.constructor).toBe(Counted);
});

test('a field that was not selected throws, declared or not, until it is assigned', async () => {
  const repo = await repository(_ => _.name.primaryLanguage(_ => _.color));
  expect(() => repo.stars).toThrow(
    new NoValueForField(
      `Repo.stars has no value: "stargazerCount" was not selected. Select it, or give the schema unselected: 'undefined'.`,
    ),
  );
  expect(() => repo.popular).toThrow(NoValueForField);
  expect(() => repo.archivedAt).toThrow(NoValueForField);
  expect(() => repo.primaryLanguage.name).toThrow(NoValueForField);
  expect(repo.primaryLanguage).toBeInstanceOf(Language);
  expect(repo.notAField).toBeUndefined();
  repo.stars = 2;
  expect({ ...repo }).toMatchObject({ stars: 2 });
  expect(new Repo().stars).toBeUndefined();
});

test("an initialiser does not pass for an unselected field's data", () => {
  @ObjectType('Language')
  class Defaulted {
    @Field() name = '?';
    @Field() color = 'grey';
  }
  const query = Schema.fromSDL(FORGE, { types: [Defaulted] }).query(_ =>
    _.repository(HELLO, _ => _.languages(_ => _.name)),
  );
  const [language] = query.load(replyWith({ repository: { languages: [{ name: 'C' }] } }))
    .repository.languages;
  expect(language.name).toBe('C');
  expect(() => language.color).toThrow(NoValueForField);
});

test('a renamed property reads the field that a builder selected', async () => {
  expect((await repository(_ => _.stargazerCount)).popular).toBe(true);
});

test('logs, spreads, JSON and matchers show just the data', async () => {
  const repo = await repository(_ => _.name.languages(_ => _.name));
  const data = { name: 'hello-world', languages: [{ name: 'C' }, { name: 'Perl' }] };
  expect(inspect(repo, { breakLength: Infinity })).toBe(
    "Repo { name: 'hello-world', languages: [ Language { name: 'C' }, Language { name: 'Perl' } ] }",
  );
  expect(Reflect.ownKeys({ ...repo })).toEqual(['name', 'languages']);
  expect(JSON.stringify(repo)).toBe(JSON.stringify(data));
  expect(repo).toEqual(data);
  expect(structuredClone(repo)).toEqual(data);
  const inherited = [];
  for (const key in repo) inherited.push(key);
  expect(inherited).toEqual(['name', 'languages']);
});

test('fields that tools probe for do not trip them when unselected', async () => {
  const probes =
    'then toJSON href protocol name message stack size length nodeType asymmetricMatch inspect errors cause';
  const odd = Schema.fromSDL(`type Query { a: Int ${probes.replace(/\w+/g, '$&: Int')} }`);
  const result = await Promise.resolve(odd.query(_ => _.a).load(replyWith({ a: 1 })));
  expect([inspect(result), JSON.stringify(result)]).toEqual(['Query { a: 1 }', '{"a":1}']);
  expect(result).toEqual({ a: 1 });
  expect(() => result.href).toThrow(NoValueForField);
});

test('any class of a type is an instance of the class that is made for the type', () => {
  const plain = Schema.fromSDL(FORGE);
  const query = plain.query(_ => _.repository(HELLO, _ => _.languages(Language)));
  const result = query.load(replyWith({ repository: { languages: [{ name: 'C' }] } }));
  expect(result).toBeInstanceOf(plain.types.Root);
  expect(result.repository).toBeInstanceOf(plain.types.Repository);
  expect(result.repository.languages[0]).toBeInstanceOf(plain.types.Language);
  expect(result.repository).not.toBeInstanceOf(plain.types.Language);
  expect(result.repository).not.toBeInstanceOf(Schema.fromSDL(FORGE).types.Repository);
});

test('two classes with the same fields each get their own instances', async () => {
  @ObjectType('Repository')
  class A {
    @Field() id!: string;
  }
  class B extends A {}
  expect((await repository(A)).constructor).toBe(A);
  expect((await repository(B)).constructor).toBe(B);
  expect((await repository(_ => _.id)).constructor).toBe(Repo);
});

test.each([
  [
    { issues: [{ number: 1 }, { number: '2' }] },
    ['issues', 1, 'number'],
    'repository.issues[1].number: Expected an Int, got a string',
  ],
  [{ issues: [null] }, ['issues', 0], 'Expected Issue!, got null'],
  [{ issues: [[]] }, ['issues', 0], 'Expected Issue, got a list'],
  [{ issues: {} }, ['issues'], 'Expected [Issue!], got an object'],
  [{ issues: [{}] }, ['issues', 0, 'number'], 'the reply lacks it'],
  [{ issues: [], url: 'no url' }, ['url'], 'Invalid URL'],
])('a reply that contradicts the schema is a LoadError: %j', (repository, path, message) => {
  const query = schema.query(_ => _.repository(HELLO, _ => _.issues(_ => _.number).url));
  const error = thrownBy(() => query.load(replyWith({ repository })));
  expect(error).toBeInstanceOf(LoadError);
  expect(error.path).toEqual(['repository', ...path]);
  expect(error.message).toContain(message);
});

describe('loading lists in place', () => {
  const SDL = `
    scalar Code
    type Query { shelf: Shelf }
    type Shelf { name: String!, books: [Book!]!, codes: [Code!]! }
    type Book { title: String!, code: Code! }
  `;
  const Code = defineScalar('Code', { load: (...args: string[]) => args.join().toUpperCase() });
  const shelves = Schema.fromSDL(SDL, { types: [Code] });
  const books = [{ title: 'Emma', code: 'abc-def' }];
  const load = (build, shelf) => shelves.query(_ => _.shelf(build)).load(replyWith({ shelf }));

  @ObjectType('Book')
  class Book {
    @Field() title!: string;
    @Field() code!: string;
  }

  test('a transform is given the JSON of the lists before it', () => {
    @ObjectType('Shelf')
    class Shelf {
      @Field(() => Book) books!: Book[];
      @Field() @Transform(({ obj }) => obj.books[0].code) name!: string;
    }
    expect(load(Shelf, { books, name: 'A' }).shelf.name).toBe('abc-def');
  });

  test('a list of a scalar with no dump keeps the JSON that it came from', () => {
    const result = load(_ => _.codes, { codes: ['abc'] });
    expect(result.shelf.codes).toEqual(['ABC']);
    expect(shelves.serialize(result)).toContain('["abc"]');
  });

  test("a setter's error does not show the JSON of its list", () => {
    @ObjectType('Shelf')
    class Shelf {
      @Field(() => Book) set books([book]: Book[]) {
        throw new Error(`No room for ${book.code.toLowerCase()}`);
      }
    }
    expect(() => load(Shelf, { books })).toThrow('No room for ***');
  });
});
