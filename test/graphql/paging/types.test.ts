import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { Schema } from 'snugql';
import { generateModule } from '../../../src/tools/codegen/generate-module';
import { Consumer } from '../../types/consumer';
import { SHOP } from '../../support/shop';
import { SERVICES } from './services';

const PROGRAM = `
import type { Connection, ConnectionPage, Executor, GraphQLErrorEntry, PaginateOptions, Schema } from 'snugql';
import { Field, ObjectType } from 'snugql';
import { typeOf } from './assert';
import { createSchema } from './api';

declare const executor: Executor, loose: Schema, options: PaginateOptions;
declare function nodeOf<Node, Data>(walk: Connection<Node, Data>): Node;
const schema = createSchema();
const offset = { by: { offset: 'offset' } };
@ObjectType() class Row { @Field() id!: number }
@ObjectType('Page') class Listing { @Field(() => Row, { name: 'media' }) shows!: Row[] }
type Id = { id: number };

typeOf(nodeOf(schema.paginate(_ => _.rows(_ => _.id), 'rows', offset))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.rows(_ => _.id), 'rows', options))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.names({ offset: 0 }), 'names', offset))).is<string>();
typeOf(nodeOf(schema.paginate(_ => _.Page(_ => _.media(_ => _.id)), 'Page', { by: { page: 'page' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.Page(_ => _.media(_ => _.id).staff(_ => _.kind)), 'Page.media', { by: { page: 'page' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.Page(Listing), 'Page', { by: { page: 'page' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.search(_ => _.facets.items(_ => _.id)), 'search', { by: { token: 'pageToken' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.items(_ => _.edges(_ => _.node(_ => _.id))), 'items', offset))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.items(_ => _.edges(_ => _.node(_ => _.id))), 'items', options))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.items(_ => _.nodes(_ => _.id)), 'items', { errorPolicy: 'all' }))).is<Id>();
nodeOf(schema.paginate(_ => _.items(_ => _.$as('all').edges(_ => _.node(_ => _.id))), 'items', options)).id;
nodeOf(loose.paginate(_ => _.rows(_ => _.id), 'rows', offset)).id;

const tweets = schema.paginate(_ => _.listRows(_ => _.tweets(_ => _.id)), 'listRows', { by: { token: 'nextToken' }, errorPolicy: 'all' });
typeOf(nodeOf(tweets)).is<Id>();
export const errors: readonly GraphQLErrorEntry[] = executor.execute(tweets).errors;
for (const page of executor.executeSync(tweets.pages())) {
  typeOf(page.errors[0]!.message).is<string>();
  typeOf(page.data).is<{ listRows: { tweets: (Id | null)[] | null } | null }>();
}
export const made: ConnectionPage<number, null> = { nodes: [], data: null, cursor: null };

const some = schema.prepare('paginate', (_, $: { at?: number }) => _.rows({ offset: $.at }, _ => _.id), 'rows', offset);
typeOf(nodeOf(some({}, { cursor: '5' }))).is<Id>();
const items = schema.prepare('paginate', (_, $: { n: number }) => _.items({ first: $.n }, _ => _.nodes(Row)), 'items');
nodeOf(items({ n: 1 })) satisfies Row;
typeOf(nodeOf(items({ n: 1 })).id).is<number>();
nodeOf(loose.prepare('paginate', (_, $: { n: number }) => _.items({ first: $.n }, _ => _.nodes(_ => _.id)), 'items')({ n: 1 })).id;
// @ts-expect-error A variable is missing.
items({});
// @ts-expect-error The variable does not fit the argument.
schema.prepare('paginate', (_, $: { n: string }) => _.items({ first: $.n }, _ => _.nodes(Row)), 'items');
// @ts-expect-error The key is not selected.
schema.prepare('paginate', (_, $: { n: number }) => _.items({ first: $.n }, _ => _.nodes(Row)), 'rows');

// @ts-expect-error Only a walk with "by" can end at a list.
schema.paginate(_ => _.rows(_ => _.id), 'rows');
// @ts-expect-error The path goes through a list.
schema.paginate(_ => _.rows(_ => _.id), 'rows.id', offset);
// @ts-expect-error The key is not selected.
schema.paginate(_ => _.Page(_ => _.media(_ => _.id)), 'Page.staff', { by: { page: 'page' } });
// @ts-expect-error No list is selected.
schema.paginate(_ => _.listRows(_ => _.nextToken), 'listRows', { by: { token: 'nextToken' } });
// @ts-expect-error There is one style to a walk.
schema.paginate(_ => _.rows(_ => _.id), 'rows', { by: { offset: 'offset', page: 'page' } });
// @ts-expect-error There is no such option.
schema.paginate(_ => _.items(_ => _.nodes(_ => _.id)), 'items', { cursr: '' });
`;

const INPUTS = `
import type { Connection, Schema } from 'snugql';
import { typeOf } from './assert';
import { createSchema } from './shop';

declare const loose: Schema, name: string;
declare function nodeOf<Node, Data>(walk: Connection<Node, Data>): Node;
const schema = createSchema();
type Id = { id: string };

typeOf(nodeOf(schema.paginate(_ => _.items(_ => _.items(_ => _.id)), 'items', { by: { offset: 'options.skip' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.items(_ => _.items(_ => _.id)), 'items.items', { by: { offset: 'options.skip' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.shelf(_ => _.items(_ => _.items(_ => _.id))), 'shelf.items', { by: { offset: 'options.skip' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.search({ input: {} }, _ => _.id), 'search', { by: { offset: 'input.window.offset' } }))).is<Id>();
typeOf(nodeOf(schema.paginate(_ => _.feed(_ => _.edges(_ => _.node(_ => _.id))), 'feed', { by: { cursor: 'paging.after' } }))).is<Id>();
schema.paginate(_ => _.feed(_ => _.edges(_ => _.node(_ => _.id))), 'feed', { by: { token: 'paging.after', next: 'pageInfo.endCursor' } });
schema.paginate(_ => _.$as('all').articles(_ => _.id), 'all', { by: { page: 'pagination.page' } });
schema.paginate(_ => _.articles(_ => _.id), 'articles', { by: { page: name } });
schema.paginate(_ => _.articles(_ => _.id), name, { by: { page: 'pagination.page' } });
loose.paginate(_ => _.articles(_ => _.id), 'articles', { by: { page: 'any.thing' } });

// @ts-expect-error The input has no such field.
schema.paginate(_ => _.articles(_ => _.id), 'articles', { by: { page: 'pagination.pge' } });
// @ts-expect-error That is another field's input.
schema.paginate(_ => _.articles(_ => _.id), 'articles', { by: { offset: 'options.skip' } });
// @ts-expect-error An input on the way is missing.
schema.paginate(_ => _.search({ input: {} }, _ => _.id), 'search', { by: { offset: 'input.offset' } });
// @ts-expect-error The input has no such field.
schema.paginate(_ => _.feed(_ => _.edges(_ => _.node(_ => _.id))), 'feed', { by: { cursor: 'paging.aftr' } });
`;

test('nodes, pages and errors have exact types in each style', () => {
  const project = new Consumer();
  try {
    project.declare();
    project.write('api.ts', generateModule(Schema.fromSDL(SERVICES).registry));
    cpSync(join(__dirname, '../../types/programs/assert.ts'), join(project.root, 'assert.ts'));
    project.write('main.ts', PROGRAM);
    project.write('shop.ts', generateModule(Schema.fromSDL(SHOP).registry));
    project.write('inputs.ts', INPUTS);
    expect(project.compile(['main.ts', 'inputs.ts'])).toBe('');
  } finally {
    project.remove();
  }
}, 180_000);
