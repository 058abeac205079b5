// A small API whose data a test can change, and whose replies it can hold back and release in any order.
import { GraphQLError, buildSchema, execute, parse, validate } from 'graphql-17';
import {
  Executor,
  type HttpClient,
  HttpResponse,
  type HttpRequest,
  Schema,
  type SchemaOptions,
} from 'snugql';

export const CLUB = /* GraphQL */ `
  scalar DateTime
  scalar JSON
  interface Node {
    id: ID!
  }
  type Address {
    city: String!
    street: String!
  }
  type User implements Node {
    id: ID!
    name: String!
    nick: String
    joined: DateTime!
    settings: JSON
    avatar(size: Int = 80): String!
    address: Address
    homes: [Address!]
    best: User
    friends: [User]!
  }
  type Team implements Node {
    id: ID!
    name: String!
  }
  union Hit = User | Team
  type Seat {
    id: Int!
    hall: Int!
    owner: String!
  }
  type Stats {
    users: Int!
    teams: Int!
  }
  type PageInfo {
    hasNextPage: Boolean!
    hasPreviousPage: Boolean!
    startCursor: String
    endCursor: String
  }
  type UserEdge {
    cursor: String!
    node: User!
  }
  type Users {
    totalCount: Int!
    nodes: [User!]!
    edges: [UserEdge!]!
    pageInfo: PageInfo!
  }
  type UserPage {
    items: [User!]!
    nextToken: String
  }
  type Query {
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
    user(id: ID!): User
    users(prefix: String): [User!]!
    search: [Hit!]!
    members(first: Int, after: String, last: Int, before: String): Users!
    byToken(nextToken: String): UserPage!
    byOffset(offset: Int): [User!]!
    byPage(page: Int): [User!]!
    seats: [Seat!]!
    seat_by_pk(hall: Int!, id: Int!): Seat
    stats: Stats!
  }
  type Mutation {
    rename(id: ID!, name: String!): User!
    join(name: String!): User!
    leave(id: ID!): ID!
  }
  type Subscription {
    joined: User!
  }
`;

const DIRECTIVES = `
  directive @defer(if: Boolean! = true, label: String) on FRAGMENT_SPREAD | INLINE_FRAGMENT
  directive @stream(if: Boolean! = true, label: String, initialCount: Int! = 0) on FIELD`;

const executable = buildSchema(CLUB);

export interface Row {
  id: string;
  name: string;
  nick?: string | Error | null;
  joined?: string;
  settings?: unknown;
  address?: { city: string; street: string } | null;
  homes?: { city: string; street: string }[];
  best?: string;
  friends?: string[];
}

export interface Held {
  readonly query: string;
  readonly variables: any;
  readonly reply: { data: any; errors?: any[] };
  readonly isAborted: boolean;
  release(): Promise<void>;
  fail(): Promise<void>;
}

export const settle = () => new Promise<void>(resolve => setImmediate(resolve));

export class Club {
  readonly rows = new Map<string, Row>();
  readonly sent: string[] = [];
  /** Replies that were made when their request came, and wait to be released. */
  readonly held: Held[] = [];
  readonly schema: Schema;
  readonly executor: Executor;
  readonly client: HttpClient = { send: (...args) => this.#send(...args) };
  isHolding = false;
  /** The next request takes effect only when this has settled. */
  delay: Promise<unknown> | undefined;
  aborted = 0;
  #joins = 0;
  readonly #documents = new Map();

  constructor(options?: SchemaOptions, names = ['Ann', 'Bob', 'Cy']) {
    this.schema = Schema.fromSDL(CLUB + DIRECTIVES, { scalars: 'common', ...options });
    for (const name of names) this.rows.set(name.toLowerCase(), { id: name.toLowerCase(), name });
    this.executor = new Executor({
      url: 'http://127.0.0.1/',
      retry: false,
      timeout: 0,
      client: this.client,
    });
  }

  edit(id: string, values: Partial<Row>): void {
    Object.assign(this.rows.get(id)!, values);
  }

  /** From now on a reply waits in `held`. */
  hold(): void {
    this.isHolding = true;
  }

  async releaseAll(): Promise<void> {
    this.isHolding = false;
    while (this.held.length) await this.held[0].release();
  }

  async #send(request: HttpRequest, options): Promise<HttpResponse> {
    const { query, variables } = JSON.parse(request.content as string);
    this.sent.push(query);
    const { delay } = this;
    this.delay = undefined;
    if (delay) await delay;
    let isAborted = false;
    options.onAbort(() => ((isAborted = true), this.aborted++));
    if (!this.#documents.has(query)) {
      // It answers at once what it is asked to put off.
      const document = parse(query.replace(/@(defer|stream)(\([^)]*\))?/g, ''));
      const [problem] = validate(executable, document).filter(
        ({ message }) => !/never used/.test(message),
      );
      if (problem) throw problem;
      this.#documents.set(query, document);
    }
    const document = this.#documents.get(query);
    const result: any = execute({
      schema: executable,
      document,
      variableValues: variables,
      rootValue: this.#root(),
    });
    const errors = result.errors?.map(({ message, path }) => ({
      message,
      path,
      type: message === 'Gone' ? 'NOT_FOUND' : undefined,
    }));
    const response = new HttpResponse(200, JSON.stringify({ data: result.data, errors }));
    if (!this.isHolding) return response;
    return new Promise((resolve, reject) => {
      const end = (settleIt: () => void) => () => {
        this.held.splice(this.held.indexOf(held), 1);
        settleIt();
        return settle();
      };
      const held: Held = {
        query,
        variables,
        reply: JSON.parse(response.text()),
        get isAborted() {
          return isAborted;
        },
        release: end(() => resolve(response)),
        fail: end(() => reject(new Error('Reset'))),
      };
      this.held.push(held);
    });
  }

  #user(id?: string) {
    const row = this.rows.get(id!);
    return (
      row && {
        __typename: 'User',
        joined: '2020-01-02T03:04:05.678901Z',
        ...row,
        avatar: ({ size }) => `${row.name}@${size}`,
        best: () => this.#user(row.best),
        friends: () =>
          (row.friends ?? [])
            .map(friend => (friend === '!' ? new Error('Hidden') : this.#user(friend)))
            .filter(Boolean),
      }
    );
  }

  #root() {
    const all = () => [...this.rows.keys()].map(id => this.#user(id)!);
    const node = (id: string) => this.#user(id) ?? new GraphQLError('Gone');
    const seats = [
      { id: 1, hall: 1, owner: 'p' },
      { id: 1, hall: 2, owner: 'q' },
    ];
    return {
      node: ({ id }) => node(id),
      nodes: ({ ids }) => ids.map(node),
      user: ({ id }) => this.#user(id),
      users: ({ prefix = '' }) => all().filter(user => user.name.startsWith(prefix)),
      search: () => [all()[0], { __typename: 'Team', id: 'red', name: 'Red' }],
      members({ first, after, last, before }) {
        const users = all();
        const index = (cursor: string) => users.findIndex(user => user.id === cursor);
        let [start, end] = [after ? index(after) + 1 : 0, before ? index(before) : users.length];
        if (first) end = Math.min(end, start + first);
        if (last) start = Math.max(start, end - last);
        const nodes = users.slice(start, end);
        const pageInfo = {
          hasNextPage: end < users.length,
          hasPreviousPage: start > 0,
          startCursor: nodes[0]?.id,
          endCursor: nodes.at(-1)?.id,
        };
        return {
          totalCount: users.length,
          nodes,
          edges: nodes.map(user => ({ cursor: user.id, node: user })),
          pageInfo,
        };
      },
      byToken: ({ nextToken = '0' }) => ({
        items: all().slice(+nextToken, +nextToken + 2),
        nextToken: +nextToken + 2 < this.rows.size ? String(+nextToken + 2) : null,
      }),
      byOffset: ({ offset = 0 }) => all().slice(offset, offset + 2),
      byPage: ({ page = 1 }) => all().slice(page * 2 - 2, page * 2),
      seats,
      seat_by_pk: ({ hall, id }) => seats.find(seat => seat.hall === hall && seat.id === id),
      stats: () => ({ users: this.rows.size, teams: 1 }),
      rename: ({ id, name }) => {
        if (name === 'refused') throw new Error('Refused');
        this.edit(id, { name });
        return this.#user(id);
      },
      join: ({ name }) => {
        const id = `new${++this.#joins}`;
        this.rows.set(id, { id, name });
        return this.#user(id);
      },
      leave: ({ id }) => (this.rows.delete(id), id),
    };
  }
}
