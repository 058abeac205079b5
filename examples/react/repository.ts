// How issues are written. Each reply has the columns too, and so their true counts.
import { defineRepository } from 'snugql';
import type { MutationCreateIssueArgs, MutationUpdateIssueArgs } from './api';
import { Card, Heading, schema } from './model';

const create = schema.prepare(
  'mutation',
  (_, { title, label, columnId }: MutationCreateIssueArgs) =>
    _.createIssue({ title, label, columnId }, _ => _.issue(Card).columns(Heading)),
);

const update = schema.prepare('mutation', (_, { id, title, columnId }: MutationUpdateIssueArgs) =>
  _.updateIssue({ id, title, columnId }, _ => _.issue(Card).columns(Heading)),
);

export const Issues = defineRepository(Card, {
  editable: ['title', 'columnId'],
  create,
  update: ({ id }, changes) => update({ id, ...changes }),
  remove: ({ id }) => schema.mutation(_ => _.deleteIssue({ id }, _ => _.columns(Heading))),
});
