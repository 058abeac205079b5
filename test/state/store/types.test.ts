import { cpSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { GITHUB_JSON, introspectionAt } from '../../support/real-schemas';
import { checked, Consumer, STRICTEST } from '../../types/consumer';

jest.setTimeout(180_000);

const SDL = `
  scalar DateTime
  scalar JSON
  scalar Money
  enum State { OPEN, CLOSED }
  interface Node { id: ID! }
  type User implements Node { id: ID!, name: String!, issues: [Issue!]! }
  type Label { name: String!, color: String }
  type Issue implements Node {
    id: ID!, title: String!, body: String, state: State!, due: DateTime, extra: JSON, cost: Money
    author: User, labels: [Label!]!, tags: [String!]!, history: [State!], comments(first: Int): [Label!]!
  }
  type Team implements Node { id: ID!, name: String!, issueCount: Int!, issues: Issues, grid: [[Issue]], leads: [User!]!, guests: [User!]! }
  union Hit = User | Issue
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type IssueEdge { cursor: String!, node: Issue }
  type Issues { totalCount: Int!, nodes: [Issue]!, edges: [IssueEdge!]!, pageInfo: PageInfo! }
  input Filter { states: [State!], since: DateTime, ids: [ID!], any: [Filter!], cost: Money }
  type Query {
    issues(filter: Filter, first: Int, after: String): Issues!, all: [Issue!]!, issue(id: ID!): Issue
    team(id: ID!): Team, node(id: ID!): Node, search: [Hit!]!
  }
  type Mutation { create(title: String!): Issue! }
  type Subscription { created: Issue! }`;

const PRELUDE = `
import { defineRepository, defineScalar, type Executor, Field, ObjectType, type Connection, type Operation, Schema } from 'snugql';
import { type Draft, type DraftOf, type Edits, type MutateOptions, Store } from 'snugql/store';
import { type $Api, createSchema, type Filter, Issue, Issues as Page, Label, Team, User } from './api';
import { run, typeOf } from './assert';
declare const executor: Executor;
declare const text: string;
class Tag extends Label { isPicked = false; get loud() { return this.name.toUpperCase(); } }
const schema = createSchema({ types: [Tag, defineScalar('Money', { load: Number, dump: String })] });
const store = new Store(schema, executor);
class Row extends Issue.$select(_ => _.id.title) { isPicked = false; get loud() { return this.title; } shout() {} }
class Card extends Issue.$select(_ => _.id.state) {}
class Person extends User.$select(_ => _.id.name) {}
class Whole extends Issue { @Field() override title!: string; }
@ObjectType('Issue') class Own { @Field() id!: string; @Field() title!: string; }
declare const row: Row, card: Card, person: Person, whole: Whole, own: Own;
const list = schema.paginate(_ => _.issues(_ => _.totalCount.nodes(Row)), 'issues');
const all = schema.query(_ => _.all(_ => _.id.title));
const edges = schema.query(_ => _.team({ id: 1 }, _ => _.$as('open').issues(_ => _.edges(_ => _.cursor.node(Row)))));
const deep = schema.query(_ => _.all(_ => _.$as('heading').title.state.due.extra.cost.tags.author(Person).labels(_ => _.name).$include(true, _ => _.body)));
const hits = schema.query(_ => _.search(_ => _.$on(Row).$on('User', _ => _.name)));
const team = schema.query(_ => _.team({ id: 1 }, _ => _.name.grid(Row).leads(Person).guests(Person)));
const create = schema.mutation(_ => _.create({ title: '' }, _ => _.id));
const created = schema.subscription(_ => _.created(Card));
const Issues = defineRepository(Row, { create: (title: string) => schema.mutation(_ => _.create({ title }, Row)) });
const full = { heading: '', state: 'OPEN', due: null, extra: null, cost: null, tags: [], author: null, labels: [] } as const;
`;

const PROGRAM = `${PRELUDE}
store.update(draft => {
  // Paths
  draft.append(list, 'issues', row);
  draft.append(list, 'issues.nodes', row);
  draft.append(edges, 'team.open', row);
  draft.append(edges, 'team.open.edges', { id: '1', title: '' });
  draft.append(team, 'team.leads', person);
  draft.append(team, text ? 'team.leads' : 'team.guests', person);
  draft.append(schema.query(_ => _.node({ id: 1 }, _ => _.$on('User', _ => _.issues(Row)))), 'node.issues', row);
  draft.append(schema.query(_ => _.issues(_ => _.$as('rows').nodes(Row))), 'issues', row);
  draft.append(schema.query(_ => _.issues(_ => _.edges(_ => _.cursor))), 'issues', row);
  draft.append(schema.query(_ => _.$defer(_ => _.all(Row)), { errorPolicy: 'all' }), 'all', row);

  // Snapshots of any selection
  for (const one of [card, whole, own, run(create).create]) draft.append(list, 'issues', one);
  draft.append(list, 'issues', card);
  draft.append(list, 'issues', run(create).create);
  draft.append(all, 'all', run(deep).all[0]!);
  draft.append(hits, 'search', person);
  draft.append(list, 'issues', row as Readonly<Row>);

  // Literals
  draft.prepend(list, 'issues', { id: '1', title: '' });
  draft.prepend(list, 'issues', { __typename: 'Issue', id: 1, title: '', body: null });
  draft.prepend(list, 'issues', { ...row, id: 'temporary' });
  draft.prepend(deep, 'all', { ...full, id: '1' });
  draft.prepend(deep, 'all', { ...full, due: new Date(), cost: 5, author: person, body: undefined });
  draft.prepend(deep, 'all', { ...full, due: '2020-01-01T00:00:00Z', extra: { a: [1] }, tags: ['a'] });
  draft.prepend(deep, 'all', { ...full, author: text ? { id: '1', name: '' } : null, labels: [{ name: '' }] });
  draft.prepend(deep, 'all', { ...full, labels: [text].map(name => ({ name })) });
  draft.prepend(hits, 'search', { __typename: 'User', id: '1', name: '' });
  draft.prepend(schema.query(_ => _.all(Whole)), 'all', { id: '1', title: '' });
  draft.prepend(schema.query(_ => _.issues(class extends Page {})), 'issues', { id: '1', title: '' });
  draft.prepend(schema.query(_ => _.all(Own)), 'all', { id: '1', title: '' });
  draft.prepend(schema.query(_ => _.all(_ => _.__typename.title)), 'all', { title: '' });
  draft.remove(list, 'issues', { id: '1' });
  draft.remove(deep, 'all', { id: '1' });
  draft.remove(hits, 'search', { __typename: 'User', id: '1' });
  draft.prepend(list, 'issues', row, { sameAs: other => (typeOf(other).is<Row>(), other.title === row.title) });
  draft.prepend(edges, 'team.open', card, { sameAs: other => (typeOf(other).is<Row>(), true) });

  // The key of an object that the store has, alone or with some of its fields
  draft.append(list, 'issues', { id: '1' });
  draft.prepend(all, 'all', { id: text });
  draft.append(edges, 'team.open', { id: 1 });
  draft.append(hits, 'search', { __typename: 'Issue', id: '1' });
  draft.append(deep, 'all', { ...full, author: { id: '1' } });
  draft.append(list, 'issues', { title: text });
  draft.append(deep, 'all', { id: row.id, state: 'CLOSED' });
  draft.append(deep, 'all', { id: text as string & { brand: 'Issue' }, state: 'CLOSED' });
  draft.append(deep, 'all', { id: Number(text), author: { id: text } });
  draft.append(list, 'issues', { ...card });
  draft.append(list, 'issues', run(create).create as Readonly<{ id: string }>);
  draft.append(deep, 'all', { ...full, labels: [{ name: 'key' }] });

  // Values whose types are wider than they are
  draft.append(list, 'issues', { id: text as string | undefined, title: text as string | null });
  draft.append(list, 'issues', { id: text as unknown, title: text as unknown });
  draft.append(list, 'issues', { __typename: text, id: '1', title: '' });
  draft.append(hits, 'search', { __typename: text, id: '1', name: '' });
  draft.remove(hits, 'search', { __typename: text, id: '1' });
  draft.remove(list, 'issues', { id: run(deep).all[0]?.author?.id });
  draft.append(deep, 'all', { ...full, author: run(deep).all[0]?.author, labels: run(deep).all[0]?.labels });
  draft.append(deep, 'all', { ...full, state: text as string | undefined, tags: text.split('') });
  draft.append(deep, 'all', { ...full, author: person as object, labels: [] as object[] });
  draft.append(schema.query(_ => _.all(_ => _.id.history)), 'all', { id: '1', history: text.split('') });
  draft.append(list, 'issues', { id: '1', ...({} as { title?: string }) });
  draft.append(list, 'issues', text ? row : { id: text });

  // A method that is chosen, or passed on
  draft[text ? 'append' : 'remove'](list, 'issues', row);
  draft[text ? 'append' : 'prepend'](list, 'issues', { id: text });
  (text ? draft.prepend : draft.remove)(list, 'issues', { id: text });
  draft.append(...([list, 'issues', row] as Parameters<Draft['append']>));
  draft.invalidate(...(['Issue'] as Parameters<Draft['invalidate']>));
  draft.append.call(draft, list, 'issues', row);
  draft.append(text ? list : all, text ? 'issues' : 'all', row);
  for (const [query, path] of [[list, 'issues'], [all, 'all']] as const) draft.remove(query, path, row);
  for (const query of [all, deep]) draft.append(query, 'all', { id: text });
  for (const name of ['Issue', 'Query.all'] as const) draft.invalidate(name);

  // What the compiler cannot know
  draft.append(list, text, { any: 1 }, { sameAs: other => other.any });
  draft.append(list, \`issues.\${text}\`, { any: 1 });
  draft.append(list, text as any, { any: 1 });
  draft.append(list, 'issues', row as any);
  draft.append(list, 'issues', row as object);
  draft.append(list, 'issues', {} as Record<string, unknown>);
  draft.append(list as any, 'any', { any: 1 });
  draft.append(all as Operation<unknown>, 'any', { any: 1 });
  draft.append(all as Operation<any>, 'any', { any: 1 });
  draft.append(list as Connection<unknown>, 'any', { any: 1 });
  draft.append(Schema.fromSDL('').query(_ => _.$field('all', Own)), 'any', { any: 1 });

  // Names
  draft.invalidate('Issue');
  draft.invalidate('Node.id');
  draft.invalidate('Query.issues');
  draft.invalidate(text);
  draft.invalidate(\`Query.\${text}\`);
  draft.invalidate(all);
  draft.invalidate(list);
  draft.invalidate(row);
  draft.invalidate(row, 'comments');
  draft.invalidate(row, text);
  draft.invalidate(row, undefined);
  draft.invalidate(run(deep).all[0]!, 'heading');
  draft.invalidate(run(all).all[0]!, 'comments');
  ['Issue'].forEach(draft.invalidate);

  const matches = (filter: Filter | null | undefined, issue: Row) => !!filter && !!issue;
  draft.lists('Query.issues', (list, args) => (matches(args.filter, row) ? list.prepend(row) : list.remove(row)));
  draft.lists('Query.issues', (list, { first, filter }) => {
    typeOf(first).is<number | null | undefined>();
    typeOf(filter!.states).is<readonly ('OPEN' | 'CLOSED')[] | null | undefined>();
    typeOf(filter!.any![0]!.ids).is<readonly string[] | null | undefined>();
    typeOf(filter!.since).is<string | null | undefined>();
    typeOf(filter!.cost).is<any>();
    list.append({ any: 1 });
  });
  draft.lists(text, (_, args) => args.any);
  draft.edit(Team, '1', team => ({ issueCount: team.issueCount - 1 }));
  draft.edit(Card, '1', card => (card.state === 'OPEN' ? { state: 'CLOSED' } : undefined));
  draft.edit(Card, '1', card => ({ ...card, state: 'CLOSED' }));
  draft.edit(Card, '1', () => JSON.parse(text));
  draft.edit(Card, '1', () => undefined);
  draft.edit(Issue, '1', issue => ({ tags: [...issue.tags, ''], author: { name: '' }, labels: [{ name: '' }] }));
  draft.edit(Card, '1', card => { if (card.state === 'OPEN') return { state: 'CLOSED' }; return {}; });
  draft.edit<Card>(Card, '1', () => ({ state: 'CLOSED' }));
  draft.edit(Card, '1', { state: 'CLOSED' });
  draft.append(deep, 'all', { ...full, state: String(1) });
});

// A plain draft passes for a typed one, and the other way round.
function plain(draft: Draft) {
  draft.append(list, 'any', { any: 1 });
  draft.invalidate('Any.any');
  draft.lists('Any.any', (_, args) => args.any);
}
store.update(plain);
store.update(draft => plain(draft));
store.update(draft => [draft].push(null! as Draft));
store.mutate(create, { optimistic: plain } as MutateOptions<unknown>);
store.subscribe(created, { update: plain });
store.repository(Issues, { create: { optimistic: plain } });
export const stores: [Store, typeof store, Pick<Store, 'update'>] = [store, store as Store, store];
export const operations: Operation<unknown>[] = [create, created];
new Store(Schema.fromSDL(''), executor).update(draft => draft.invalidate('Any.any'));

// A type parameter is not checked.
export function change<T extends object>(draft: Draft, cls: new () => T, values: Edits<T>) {
  draft.edit(cls, '1', values);
  draft.edit(cls, '1', () => values);
}
const helper = (draft: DraftOf<typeof schema>) => draft.invalidate('Query.issues');
store.update(helper);
export function refresh<A extends $Api<[]>>(own: Store<A>) {
  own.update(draft => (draft.invalidate('Issue'), draft.append(list, 'issues', row), plain(draft)));
}
export function add<T extends { all: Row[] }, R extends object, P extends string>(query: Operation<T>, rows: Operation<{ all: R[] }>, one: R, path: P) {
  store.update(draft => {
    draft.append(query, 'all', row);
    draft.append(rows, 'all', one);
    draft.append(list, 'issues', one);
    draft.remove(list, path, one);
    draft.invalidate(path);
    draft.invalidate(one, 'title');
    plain(draft);
  });
}
`;

const update = (call: string) => `store.update(draft => draft.${call})`;
const TYPO = "draft => draft.invalidate('Query.isues')";

// prettier-ignore
const MISTAKES: [name: string, code: string, wording: RegExp][] = [
  ['a wrong path', update("prepend(list, 'isues', { nonsense: true })"), /"isues is not selected at query"/],
  ['a wrong field in a helper', "(draft: DraftOf<typeof schema>) => draft.invalidate('Query.isues')", /isues/],
  ['a wrong key further on', update("remove(edges, 'team.issues', row)"), /"issues is not selected at query.team"/],
  ['a path through a list', update("append(deep, 'all.labels', row)"), /"query.all is a list: the path cannot go through it"/],
  ['a path to a scalar', update("append(team, 'team.name', row)"), /"query.team.name has no fields"/],
  ['a path to an object with no list', update("append(schema.query(_ => _.issue({ id: 1 }, Row)), 'issue', row)"), /"query.issue is not a list, and has no list of objects selected"/],
  ['a path to several lists', update("append(team, 'team', row)"), /"query.team has several lists/],
  ['a path to a list of lists', update("append(team, 'team.grid', row)"), /"query.team.grid is a list of lists/],
  ['a path to a list of scalars', update("append(schema.query(_ => _.issue({ id: 1 }, _ => _.tags)), 'issue.tags', row)"), /"query.issue.tags is not a list of objects"/],
  ['a row that lacks a field of its class', update("append(list, 'issues', { id: '1', body: '' })"), /Property 'title' is missing/],
  ['a row with a random key that lacks a field', update("append(list, 'issues', { id: crypto.randomUUID(), body: text })"), /Property 'title' is missing/],
  ['a row with a made-up key that lacks a field', update("append(list, 'issues', { id: `new-${text}`, body: text })"), /Property 'title' is missing/],
  ['a row that lacks its key', update("append(list, 'issues', { title: text, body: text })"), /Property 'id' is missing/],
  ['a row that lacks a selected field', update("append(all, 'all', { id: '1', body: '' })"), /Property 'title' is missing/],
  ["an edge's node that lacks a field", update("append(edges, 'team.open', { id: '1', body: '' })"), /Property 'title' is missing/],
  ['a row that lacks an alias', update("append(schema.query(_ => _.all(_ => _.id.$as('heading').title)), 'all', { id: '1', body: '' })"), /Property 'heading' is missing/],
  ['a row that lacks a field of a decorated class', update("append(schema.query(_ => _.all(Own)), 'all', { id: '1', body: '' })"), /Property 'title' is missing/],
  ['a nested object that lacks a field', update("append(deep, 'all', { ...full, author: { id: '1', issues: [] } })"), /Property 'name' is missing/],
  ['an object in a list that lacks a field', update("append(deep, 'all', { ...full, labels: [{ color: null }] })"), /Property 'name' is missing/],
  ['a property that is no field', update("append(list, 'issues', { id: '1', title: '', nonsense: true })"), /"Issue has no field or property nonsense"/],
  ['a variable with no field of the type', `{ const other = { nonsense: true }; ${update("append(all, 'all', other)")} }`, /"Issue has no field or property nonsense"/],
  ['a value of the wrong type', update("append(list, 'issues', { id: '1', title: 1 })"), /Type 'number' is not assignable to type 'string'/],
  ['a wrong enum value', update("append(deep, 'all', { ...full, state: 'OPNE' })"), /"OPNE"' is not assignable/],
  ['a null where there can be none', update("append(list, 'issues', { id: '1', title: null })"), /Type 'null' is not assignable to type 'string'/],
  ['a snapshot of another type', update("append(list, 'issues', person)"), /"An object of type Issue is needed here, not User"/],
  ['a member of a union with no __typename', update("append(hits, 'search', { name: '' })"), /__typename: "Issue" \| "User"|__typename: "User" \| "Issue"/],
  ['a member of a union that lacks a field', update("append(hits, 'search', { __typename: 'Issue', id: '1', body: '' })"), /Property 'title' is missing/],
  ['a removal with no key', update("remove(list, 'issues', {})"), /"A snapshot is needed here, or an object with the key"/],
  ['a removal with a wrong key', update("remove(list, 'issues', { di: '1' })"), /"Issue has no field or property di"/],
  ['a field that sameAs is not shown', update("append(list, 'issues', row, { sameAs: other => !other.body })"), /'body' does not exist on type 'Row'/],
  ['a wrong type', update("invalidate('Isue')"), /"The schema has no object, interface or union type Isue"/],
  ['a wrong field', `store.update(${TYPO})`, /"Query has no field isues"/],
  ['a wrong field of an object', update("invalidate(row, 'name')"), /"Issue has no field or property name"/],
  ['a wrong field of an object with no class', update("invalidate(run(all).all[0]!, 'coments')"), /"The object has no property coments, and no type has such a field"/],
  ['a wrong field for lists', update("lists('Query.isues', () => {})"), /"Query has no field isues"/],
  ['a type for lists', update("lists('Query', () => {})"), /"Name a field, as in Query.field"/],
  ['a wrong argument', update("lists('Query.issues', (_, args) => args.fliter)"), /'fliter' does not exist/],
  ['a wrong property in an edit', update("edit(Row, '1', { titel: '' })"), /'titel' does not exist/],
  ['a wrong property in a computed edit', update("edit(Team, '1', team => ({ isueCount: team.issueCount }))"), /isueCount/],
  ['a wrong property beside a right one', update("edit(Team, '1', team => ({ name: '', isueCount: team.issueCount }))"), /"The class has no property isueCount"/],
  ['a wrong value in a computed edit', update("edit(Card, '1', () => ({ state: 'OPNE' }))"), /OPNE/],
  ['a mistake in an optimistic update', `store.mutate(create, { optimistic: ${TYPO} })`, /Query has no field isues/],
  ["a mistake in a mutation's update", `store.mutate(create, { update: ${TYPO} })`, /Query has no field isues/],
  ["a mistake in a subscription's update", `store.subscribe(created, { update: ${TYPO} })`, /Query has no field isues/],
  ["a mistake in a repository's update", `store.repository(Issues, { create: { update: ${TYPO} } })`, /Query has no field isues/],
];

const project = new Consumer();
beforeAll(() => {
  project.declare();
  cpSync(join(__dirname, '../../types/programs/assert.ts'), join(project.root, 'assert.ts'));
  project.write('api.ts', checked(generateModule(Schema.fromSDL(SDL).registry)));
  project.write('main.ts', PROGRAM);
  const prelude = PRELUDE.replaceAll('\n', ' ');
  project.write('mistakes.ts', [prelude, ...MISTAKES.map(([, code]) => `${code};`)].join('\n'));
});
afterAll(() => project.remove());

describe.each(['typescript-5.9', 'typescript', 'typescript-7'])('on %s', compiler => {
  let errors: string[];
  beforeAll(() => {
    errors = project.compile(['mistakes.ts'], {}, compiler).split(/^(?=\S)/m);
  });

  test('a draft takes what works at run time', () => {
    const options = { ...STRICTEST, noUnusedLocals: false, experimentalDecorators: true };
    expect(project.compile(['main.ts'], options, compiler)).toBe('');
  });

  test.each(MISTAKES.map(([name, , wording], i) => [name, wording, i + 2] as const))(
    '%s is refused',
    (_, wording, line) => {
      const own = errors.filter(error => error.startsWith(`mistakes.ts(${line},`));
      expect(own).toEqual([expect.stringMatching(wording)]);
    },
  );
});

test('a declaration file can name a mutation, though a class in `types` is not exported', () => {
  project.write(
    'schema.ts',
    `import { createSchema, Label } from './api';
    class Tag extends Label {}
    export const schema = createSchema({ types: [Tag] });`,
  );
  project.write(
    'exported.ts',
    `import { schema } from './schema';
    export const create = schema.mutation(_ => _.create({ title: '' }, _ => _.id));`,
  );
  expect(project.compile(['exported.ts'], { declaration: true })).toBe('');
});

test('an older module is checked unless it is given classes', () => {
  const files = ['1', '2', '3', '3-parts', '4'].map(format => {
    const module = readFileSync(join(__dirname, `../../stored/module-${format}.txt`), 'utf8');
    project.write(`module-${format}.ts`, module);
    project.write(
      `use-${format}.ts`,
      `import { Store } from 'snugql/store';
      import { createSchema } from './module-${format}';
      new Store(createSchema(), null!).update(draft => {
        draft.invalidate('__Type.name');
        // @ts-expect-error
        draft.invalidate('__Type.nmae');
      });
      new Store(createSchema({ types: [class {}] }), null!).update(draft => draft.invalidate('Any'));`,
    );
    return `use-${format}.ts`;
  });
  expect(project.compile(files)).toBe('');
});

test("drafts on GitHub's schema stay within their instantiation budget", () => {
  const { registry } = Schema.fromIntrospection(introspectionAt(GITHUB_JSON));
  project.write('github.ts', generateModule(registry));
  project.write(
    'large.ts',
    `import { Store } from 'snugql/store';
    import { createSchema, Issue } from './github';
    const schema = createSchema();
    class Row extends Issue.$select(_ => _.id.title.author(_ => _.login)) {}
    declare const row: Row;
    const mine = schema.paginate(_ => _.viewer(_ => _.issues({ first: 9 }, _ => _.nodes(Row))), 'viewer.issues');
    const found = schema.query(_ => _.nodes({ ids: [] }, _ => _.id.$on(Row)));
    new Store(schema, null!).update(draft => {
      draft.prepend(mine, 'viewer.issues', { id: '', title: '', author: { __typename: 'User', login: '' } });
      draft.remove(mine, 'viewer.issues', row);
      draft.append(found, 'nodes', row);
      draft.invalidate('User.issues');
      draft.invalidate(row, 'comments');
      draft.lists('User.issues', (list, args) => args.filterBy?.states?.includes('OPEN') && list.prepend(row));
    });`,
  );
  const output = project.compile(['large.ts'], { extendedDiagnostics: true });

  expect(output).not.toContain('error');
  expect(Number(/Instantiations:\s+(\d+)/.exec(output)![1])).toBeLessThan(45_000);
});
