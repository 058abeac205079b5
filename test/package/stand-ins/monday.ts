// monday's items, whose groups and column values have ids that repeat from one parent to the next.
import { buildSchema } from 'graphql';
import { serve } from './serve';

const schema = buildSchema(`
  type Query { items(ids: [ID!]): [Item] }
  type Mutation {
    change_simple_column_value(board_id: ID!, item_id: ID, column_id: String!, value: String): Item
    create_group(board_id: ID!, group_name: String!): Group
  }
  type Item { id: ID!, name: String!, group: Group, column_values(ids: [String!]): [ColumnValue!]! }
  type Group { id: ID!, title: String! }
  type Column { id: ID!, title: String! }
  interface ColumnValue { id: ID!, column: Column!, text: String }
  type StatusValue implements ColumnValue { id: ID!, column: Column!, text: String }`);

const item = (id: string, name: string, title: string, text: string) => ({
  id,
  name,
  group: { id: 'topics', title },
  column_values: [{ __typename: 'StatusValue', id: 'status', text }],
});

/** Its two items are on different boards. */
export function startMonday() {
  const items = [item('1', 'Design', 'Sprint', 'Working'), item('2', 'Hire', 'Backlog', 'Stuck')];
  return serve({
    path: '/v2',
    credential: ['authorization', 'let-me-in'],
    schema,
    rootValue: {
      items: ({ ids }) => items.filter(({ id }) => ids.includes(id)),
      change_simple_column_value({ item_id, value }) {
        const changed = items.find(({ id }) => id === item_id)!;
        changed.column_values[0].text = value;
        return changed;
      },
    },
  });
}
