import { EnumBase, Field, ObjectType, Scalar, Schema, SchemaError, UsageError } from 'snugql';
import { DateTime, FORGE, HELLO, Language, Repo, thrownBy, URI } from '../../support/forge';

const merge = (...types) => Schema.fromSDL(FORGE, { types });

test('every mismatch is reported in one error, with its place and a suggestion', () => {
  @ObjectType('Repositry')
  class Misnamed {}
  @ObjectType('State')
  class WrongKind {}
  @ObjectType('Language')
  class Nested {
    @Field() colour!: string;
  }
  @ObjectType('Repository')
  class Broken {
    @Field() craetedAt!: unknown;
    @Field({ args: { limt: 1 } }) shortDescriptionHTML!: string;
    @Field(() => Nested) languages!: Nested[];
    @Field(() => Language) parent!: unknown;
  }
  const error = thrownBy(() => merge(DateTime, URI, Misnamed, WrongKind, Broken, Repo));
  expect(error).toBeInstanceOf(SchemaError);
  expect(error.problems).toEqual([
    'Broken and Repo are both the default class of Repository. Keep one in "types".',
    'Misnamed: the schema has no type "Repositry". Did you mean "Repository"?',
    'WrongKind is declared as an object, but State is an enum in the schema.',
    'Broken.craetedAt: Repository has no field "craetedAt". Did you mean "createdAt"?',
    'Broken.shortDescriptionHTML: Repository.shortDescriptionHTML has no argument "limt". Did you mean "limit"?',
    'Broken.parent: Language stands for Language, but Repository.parent is Repository.',
    'Nested.colour: Language has no field "colour". Did you mean "color"?',
  ]);
  for (const problem of error.problems) expect(error.message).toContain(problem);
});

test('an emitted type that contradicts the schema is a mismatch', () => {
  @ObjectType('Repository')
  class Wrong {
    @Field() name!: number;
    @Field() createdAt!: Date;
    @Field(() => Language) languages!: Language;
    @Field() parent!: string;
    @Field() url!: string;
  }
  expect(thrownBy(() => merge(Wrong)).problems).toEqual([
    'Wrong.name: declared as Number, but Repository.name is String!.',
    'Wrong.createdAt: declared as Date with no @Scalar class in "types" to load it, but Repository.createdAt is DateTime!.',
    'Wrong.languages: declared as Language, but Repository.languages is [Language!]!.',
    'Wrong.parent: declared as String, but Repository.parent is Repository.',
  ]);
});

test('a minified class name is answered with the advice to name the type', () => {
  @Scalar()
  class t {}
  expect(() => merge(t)).toThrow('Name the type in the decorator');
});

test('what is not a decorated class, and a second @EnumBase, are refused', () => {
  @EnumBase()
  class A {}
  @EnumBase()
  class B {}
  expect(thrownBy(() => merge(A, B, class Plain {}, undefined)).problems).toEqual([
    expect.stringContaining('A and B are both the @EnumBase'),
    expect.stringContaining('Plain has no type decorator'),
    expect.stringContaining('holds undefined'),
  ]);
});

test('a decorator in the wrong place is refused', () => {
  expect(() => {
    class Static {
      @Field() static id: string;
    }
    return Static;
  }).toThrow(UsageError);
});

test('schema.types has a class for every type', () => {
  const { types } = merge(DateTime, URI, Repo);
  expect(types.URI).toBe(URI);
  expect(types.Repository).toBe(Repo);
  expect(types.RateLimit).toBe(types.RateLimit);
  expect(types.RateLimit.name).toBe('RateLimit');
  expect(types.Nope).toBeUndefined();
  expect(Object.keys(types)).toContain('Hit');
});

test('schemas share nothing', () => {
  expect(merge(DateTime, URI, Repo).types.Repository).toBe(Repo);
  expect(merge().types.Repository).not.toBe(Repo);
  expect(merge().types.Issue).not.toBe(merge().types.Issue);
});

test('a subclass inherits fields and its type, and never changes its parent', () => {
  abstract class Entity {
    @Field() id!: string;
  }
  @ObjectType('Repository')
  class Brief extends Entity {
    @Field({ args: { limit: 1 } }) shortDescriptionHTML!: string;
  }
  class Full extends Brief {
    @Field({ args: { limit: 2 } }) override shortDescriptionHTML = '';
    @Field() name!: string;
  }
  const text = cls => String(merge().query(_ => _.repository(HELLO, cls))).replace(/\s+/g, ' ');
  expect(text(Full)).toContain('{ id shortDescriptionHTML(limit: 2) name }');
  expect(text(Brief)).toContain('{ id shortDescriptionHTML(limit: 1) }');
});
