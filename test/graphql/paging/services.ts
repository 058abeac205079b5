// One list of rows, served in the way of each service, by a server that caps pages at `cap`.
import { GraphQLError } from 'graphql';

export const SERVICES = `
  type Query {
    rows(limit: Int, offset: Int): [Row]
    pairs(first: Int = 100, skip: Int = 0): [Row!]!
    names(offset: Int!): [String!]
    Page(page: Int, perPage: Int): Page
    boards(page: Int = 0): [Row]
    listRows(limit: Int, nextToken: String): Tokened
    search(pageToken: String): Searched
    scan(from: Int): Scanned
    items(first: Int, after: String, last: Int, before: String, offset: Int): Items
  }
  type Row { id: Int!, kind: String, secret: String, vital: String! }
  type Page { pageInfo: Info, media: [Row], staff: [Row] }
  type Info { total: Int, hasNextPage: Boolean }
  type Tokened { tweets: [Row], strict: [Row!], nextToken: String }
  type Searched { items: [Row], facets: [String], pageToken: String, nextPageToken: String }
  type Scanned { items: [Row], meta: Meta }
  type Meta { resume: Int, hasMore: Boolean }
  type Items { nodes: [Row], strict: [Row!]!, edges: [Edge], pageInfo: PageInfo }
  type Edge { node: Row, cursor: String }
  type PageInfo {
    hasNextPage: Boolean!, hasPreviousPage: Boolean!, startCursor: String, endCursor: String
  }
`;

const DEFAULTS = {
  count: 11,
  cap: 4,
  /** Rows whose `secret` and `vital` fail. */
  forbidden: [] as number[],
  /** Rows that are taken out of a page after it has been cut. */
  filtered: [] as number[],
  /** Where a page really starts. */
  seek: (start: number) => start,
  claimsMore: false,
  /** Whether the token or `pageInfo` fails, for the page that starts here. */
  breaksAt: -1,
};

export const service = { ...DEFAULTS };
export const resetService = () => void Object.assign(service, DEFAULTS);
export const range = (from: number, to: number) =>
  Array.from({ length: Math.max(to - from, 0) }, (_, i) => from + i);

export function forbid(): never {
  throw new GraphQLError('Forbidden');
}

function cut(from: number, size?: number) {
  const start = service.seek(from);
  const end = Math.min(start + Math.min(size ?? Infinity, service.cap), service.count);
  const ids = range(start, end).filter(id => !service.filtered.includes(id));
  const more = service.claimsMore || end < service.count;
  const link = (value: unknown) => () => (start === service.breaksAt ? forbid() : value);
  return { rows: ids.map(id => ({ id, kind: 'row' })), end, more, link };
}

const guarded = ({ id }) => (service.forbidden.includes(id) ? forbid() : 'x');
let issued = 0;

export const serviceResolvers = {
  Row: { secret: guarded, vital: guarded },
  Query: {
    rows: (_, { limit, offset }) => cut(offset ?? 0, limit).rows,
    pairs: (_, { first, skip }) => cut(skip, first).rows,
    names: (_, { offset }) => cut(offset).rows.map(({ id }) => `n${id}`),
    boards: (_, { page }) => cut(page * service.cap).rows,
    Page(_, { page = 1, perPage = 50 }) {
      const { rows, more, link } = cut((page - 1) * Math.min(perPage, service.cap), perPage);
      return { media: rows, staff: rows, pageInfo: link({ total: 5000, hasNextPage: more }) };
    },
    listRows(_, { limit, nextToken }) {
      if (nextToken === null) forbid();
      const { rows, end, more, link } = cut(parseInt(nextToken ?? '0'), limit);
      // AppSync encrypts its tokens, so no two are equal.
      return { tweets: rows, strict: rows, nextToken: link(more ? `${end}/${issued++}` : null) };
    },
    search(_, { pageToken }) {
      const { rows, end, more } = cut(Number(pageToken ?? 0));
      return { items: rows, facets: [], pageToken, nextPageToken: more ? `${end}` : '' };
    },
    scan(_, { from }) {
      const { rows, end, more } = cut(from ?? 0);
      return { items: rows, meta: { resume: end, hasMore: more } };
    },
    items(_, { first, after, last, before, offset = 0 }) {
      if (after === null || before === null) forbid();
      const stop = Number(before ?? service.count);
      const start = last ? Math.max(stop - last, 0) : Number(after ?? -1) + 1 + offset;
      const { rows, more, link } = cut(start, last ? stop - start : first);
      const edges = rows.map(node => ({ node, cursor: `${node.id}` }));
      const pageInfo = link({
        hasNextPage: more,
        hasPreviousPage: service.seek(start) > 0,
        startCursor: edges[0]?.cursor,
        endCursor: edges.at(-1)?.cursor,
      });
      return { nodes: rows, strict: rows, edges, pageInfo };
    },
  },
};
