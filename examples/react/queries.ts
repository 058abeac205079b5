// Each is exported and has one text, so that a server can be told of them all:
// snugql manifest queries.ts repository.ts -o manifest.json --format relay
import type { Label } from './api';
import { Card, Heading, Person, schema } from './model';

export const boardQuery = schema.query(_ => _.viewer(Person).columns(Heading));

export const cardsIn = schema.prepare(
  'paginate',
  (_, $: { columnId: string; label: Label | undefined }) =>
    _.issues({ columnId: $.columnId, label: $.label, first: 10 }, _ => _.nodes(Card)),
  'issues',
);

export const cardQuery = schema.prepare('query', (_, $: { id: string }) =>
  _.issue({ id: $.id }, Card),
);

export const changes = schema.subscription(
  _ => _.changed(_ => _.kind.issue(Card).columns(Heading)),
  { reconnect: Infinity },
);
