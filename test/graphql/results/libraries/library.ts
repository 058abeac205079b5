import { Field, HttpResponse, ObjectType, Schema, type SchemaOptions } from 'snugql';

export const SDL = `scalar DateTime
  type Owner { login: String! }
  type Repo { id: ID!, name: String!, about: String, length: Int, at: DateTime, owner: Owner }
  type PageInfo { hasNextPage: Boolean!, endCursor: String }
  type Repos { nodes: [Repo!]!, pageInfo: PageInfo! }
  type Query { repo(id: ID): Repo, repos(first: Int, after: String): Repos! }
  type Subscription { added: Repo }`;

@ObjectType('Repo', { finder: 'repo' })
export class Repo {
  @Field() name!: string;

  get shout() {
    return this.name.toUpperCase();
  }
}

export const REPO = {
  id: '1',
  name: 'a',
  about: 'b',
  at: '2020-01-02T03:04:05Z',
  owner: { login: 'c' },
};
export const MODES = ['throw', 'undefined'] as const;

export const schemaWith = (unselected: SchemaOptions['unselected']) =>
  Schema.fromSDL(SDL, { types: [Repo], scalars: 'common', unselected });

export const resultOf = (schema: Schema, build): any =>
  schema
    .query(_ => _.repo(build))
    .load(new HttpResponse(200, JSON.stringify({ data: { repo: REPO } })));
