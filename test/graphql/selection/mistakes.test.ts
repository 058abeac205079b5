import {
  Field,
  FieldConflict,
  InvalidArgumentType,
  InvalidSelection,
  LimitError,
  MissingArgument,
  NoSuchArgument,
  NoSuchField,
  ObjectType,
  Schema,
  SchemaError,
  SelectionError,
  SelectionRequired,
  SelectionsNotSupported,
  SnugqlError,
} from 'snugql';
import { DateTime, FORGE, HELLO, Language, Repo, thrownBy, URI } from '../../support/forge';

const schema = Schema.fromSDL(FORGE, { types: [DateTime, URI, Repo] });
const repo = build => _ => _.repository(HELLO, build);

test.each<[string, any, any, string]>([
  [
    'an unknown field',
    repo(_ => _.stargazers_count),
    NoSuchField,
    'Repository has no field "stargazers_count" (at query.repository). Did you mean "stargazerCount"?',
  ],
  [
    "a member's field on a union",
    _ => _.search(_ => _.number),
    NoSuchField,
    `Hit has no field "number" (at query.search). Did you mean $on('Issue', _ => _.number)?`,
  ],
  [
    'an unknown argument',
    _ => _.repository({ ownr: 'a', name: 'b' }, Repo),
    NoSuchArgument,
    'Root.repository has no argument "ownr" (at query.repository). Did you mean "owner"?',
  ],
  [
    'a missing argument',
    _ => _.repository({ name: 'b' }, Repo),
    MissingArgument,
    'Root.repository needs the argument "owner": String! (at query.repository).',
  ],
  [
    'a wrong type',
    _ => _.repository({ owner: 1, name: 'b' }, Repo),
    InvalidArgumentType,
    'Expected a String, got an integer (at query.repository.owner).',
  ],
  [
    'null for a required argument',
    _ => _.node({ id: null }, _ => _.id),
    InvalidArgumentType,
    'Expected ID!, got null (at query.node.id).',
  ],
  [
    'a selection on a leaf',
    repo(_ => _.name(_ => _.length)),
    SelectionsNotSupported,
    'Repository.name is String!, which has no fields to select (at query.repository.name).',
  ],
  [
    'no selection on an object',
    _ => _.rateLimit,
    SelectionRequired,
    'Root.rateLimit is RateLimit, which needs a selection (at query.rateLimit).',
  ],
  [
    'an empty selection',
    repo(_ => _),
    SelectionRequired,
    'Nothing is selected of Repository (at query.repository).',
  ],
  [
    'a class of another type',
    repo(Language),
    InvalidSelection,
    'Language stands for Language, and a value of Repository is never of type Language',
  ],
  [
    'a build that returns nothing',
    repo(() => {}),
    InvalidSelection,
    'must return the builder, as in _ => _.name (at query.repository)',
  ],
  ['a string as a selection', repo('name'), InvalidSelection, 'A selection is a function'],
  [
    'arguments after the selection',
    _ => _.repository(Repo, HELLO),
    InvalidSelection,
    'takes its arguments first',
  ],
  ['a field called twice', _ => _.echo({})({}), InvalidSelection, 'only once'],
  [
    'an alias with no field',
    _ => _.big.$as('x'),
    InvalidSelection,
    '$as must be followed by a field',
  ],
  [
    'two aliases',
    _ => _.$as('x').$as('y').big,
    InvalidSelection,
    '$as must be followed by a field',
  ],
  [
    'an alias that is no name',
    _ => _.$as('a b').big,
    InvalidSelection,
    '"a b" is not a GraphQL name',
  ],
  [
    'a field that is no name',
    _ => _.$field('big }'),
    InvalidSelection,
    '"big }" is not a GraphQL name',
  ],
  [
    'an alias that hides __typename',
    _ => _.$as('__typename').big,
    InvalidSelection,
    'cannot be an alias',
  ],
  [
    'an unknown type',
    _ => _.search(_ => _.$on('Isue', _ => _.id)),
    InvalidSelection,
    'Did you mean "Issue"?',
  ],
  [
    'a type that cannot occur',
    _ => _.search(_ => _.$on('Language', _ => _.name)),
    InvalidSelection,
    'never of type Language',
  ],
  ['an unknown directive', _ => _.big.$directive('tags'), InvalidSelection, 'Did you mean "tag"?'],
  [
    '$defer on a server without it',
    _ => _.$defer(_ => _.big),
    InvalidSelection,
    'no directive "@defer"',
  ],
  [
    'a misplaced directive',
    _ => _.$use(_ => _.big).$directive('tag', { name: 'a' }),
    InvalidSelection,
    'not on INLINE_FRAGMENT',
  ],
  [
    'a repeated directive',
    _ => _.$skip(true, _ => _.big).$directive('skip', { if: true }),
    InvalidSelection,
    'only once',
  ],
  [
    'a flag that is no boolean',
    _ => _.$include('yes', _ => _.big),
    InvalidArgumentType,
    'Expected a Boolean',
  ],
  [
    'one key for two fields',
    _ => _.big.$as('big').echo,
    FieldConflict,
    'as big and as echo (at query.big)',
  ],
  [
    'one key with two sets of arguments',
    _ => _.echo({ int: 1 }).echo({ int: 2 }),
    FieldConflict,
    'different arguments',
  ],
  [
    'a conflict between merged selections',
    _ => repo(_ => _.shortDescriptionHTML)(repo(Repo)(_)),
    FieldConflict,
    'at query.repository.shortDescriptionHTML',
  ],
  [
    'one key with two types',
    _ => _.search(_ => _.$on('Issue', _ => _.state).$on('Pull', _ => _.state)),
    FieldConflict,
    'State! and Boolean!',
  ],
])('%s is caught when the query is built', (_, build, cause, message) => {
  const error = thrownBy(() => schema.query(build));
  expect(error).toBeInstanceOf(SelectionError);
  expect(error).toBeInstanceOf(SnugqlError);
  expect(error.cause).toBeInstanceOf(cause);
  expect(error.message).toContain(message);
});

test('the path leads to the mistake itself, through aliases and inputs', () => {
  expect(thrownBy(() => schema.query(_ => _.$as('r').repository(HELLO, _ => _.nope))).path).toEqual(
    ['query', 'r', 'nope'],
  );
  const filter = { any: [{}, { states: ['OPEN', 3] }] };
  expect(thrownBy(() => schema.query(_ => _.echo({ filter }))).path).toEqual([
    'query',
    'echo',
    'filter',
    'any',
    1,
    'states',
    1,
  ]);
});

test('a cycle of classes is shown', () => {
  @ObjectType('Repository')
  class Fork {
    @Field(() => Source) parent!: unknown;
  }
  @ObjectType('Repository')
  class Source {
    @Field(() => Fork, { name: 'parent' }) origin!: unknown;
  }
  expect(() => schema.query(repo(Fork))).toThrow('Fork.parent -> Source.origin -> Fork');
});

test('an object field of a class needs a class, its own or the default', () => {
  @ObjectType('Repository')
  class Vague {
    @Field() primaryLanguage!: unknown;
  }
  expect(() => schema.query(repo(Vague))).toThrow('Name the class of Vague.primaryLanguage');
  expect(Schema.fromSDL(FORGE, { types: [Language] }).query(repo(Vague)).document).toContain(
    'primaryLanguage { name }',
  );
});

test('a class without a decorator is named', () => {
  expect(() => schema.query(repo(class Plain {}))).toThrow(
    new SchemaError('Plain has no type decorator. Add one, such as @ObjectType() or @Scalar().'),
  );
});

test('a selection that holds itself ends at the limit, which can be raised', () => {
  const forever = _ => _.name.parent(forever);
  expect(() => schema.query(repo(forever))).toThrow(LimitError);
  const nested = (n: number) => (n ? _ => _.parent(nested(n - 1)) : _ => _.name);
  expect(() => schema.query(repo(nested(150)))).toThrow(/more than 100 deep.*maxDepth/);
  expect(Schema.fromSDL(FORGE, { maxDepth: 200 }).query(repo(nested(150))).document).toContain(
    'name',
  );
});

test('a schema without mutations says so', () => {
  expect(() => Schema.fromSDL('type Query { a: Int }').mutation(_ => _.a)).toThrow(
    'no mutation type',
  );
});
