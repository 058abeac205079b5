import { Transform } from 'class-transformer';
import { defineRepository, EntityManager, Field, ObjectType } from 'snugql';
import { Board, outcomesOf, statusesOf } from '../support/board';
import { ManualServer } from '../support/manual-server';

describe('an edit to a removed instance', () => {
  async function start() {
    const board = new Board();
    const issues = board.open();
    const [one, two] = await board.load();
    return { board, em: board.em, issues, one, two };
  }

  test.each<[string, (row) => unknown]>([
    ['title', row => (row.title = 'Late')],
    ['place', row => (row.place.room = 9)],
  ])('in %s is listed and refused until it is reverted', async (key, edit) => {
    const { board, em, issues, one, two } = await start();
    await issues.remove(one);
    edit(one);
    two.rank = 1;
    expect(em.changes()[0]).toEqual({ entity: one, changes: { [key]: one[key] } });
    const outcomes = await outcomesOf(em.flush());
    expect(outcomes.map(({ status }) => status)).toEqual(['refused', 'saved']);
    expect(outcomes[0].error.message).toContain(`Row.${key} cannot be saved`);
    em.revert(one);
    expect([one.title, one.place.room, await em.flush()]).toEqual(['Issue 1', 1, []]);
    expect(board.updates).toEqual([{ id: '2', priority: 1 }]);
  });

  test('from before the removal goes with the object', async () => {
    const { em, issues, one } = await start();
    one.title = 'Early';
    one.place.room = 9;
    await issues.remove(one);
    expect(await em.flush()).toEqual([]);
  });

  test('is not called saved by a flush that has waited for the removal', async () => {
    const { em, issues, one } = await start();
    one.title = 'Early';
    const [, statuses] = await Promise.all([issues.remove(one), statusesOf(em.flush())]);
    expect(statuses).toEqual(['refused']);
  });

  test('is not saved to a new object with the same key', async () => {
    const { board, em, issues, one } = await start();
    const row = board.rows.get('1');
    await issues.remove(one);
    board.rows.set('1', row);
    await board.load();
    one.title = 'Late';
    expect([await statusesOf(em.flush()), board.updates]).toEqual([['refused'], []]);
    em.evict(one);
    expect(em.changes()).toEqual([]);
  });
});

describe('an edit to a nested entity with no repository', () => {
  const SDL = `
    scalar DateTime
    type Address { city: String! }
    type Team { id: ID!, name: String! }
    type User { id: ID!, name: String!, born: DateTime, tags: [String!]!, code: String!, address: Address!, teams: [Team!]! }
    type Watchers { nodes: [User!]! }
    type Issue { id: ID!, title: String!, assignee: User, watchers: Watchers! }
    type Query { issues: [Issue!]!, user(id: ID!): User, team(id: ID!): Team }
    type Mutation { update(id: ID!, title: String): Issue }`;

  async function start() {
    @ObjectType('Address')
    class Address {
      @Field() city: string;
    }
    @ObjectType('Team')
    class Team {
      @Field() id: string;
      @Field() name: string;
    }
    @ObjectType('User', { key: 'id', finder: 'user' })
    class User {
      @Field() id: string;
      @Field() name: string;
      @Field() born: Date;
      @Field() tags: string[];
      @Field() @Transform(() => Math.random()) code: number;
      @Field(() => Address) address: Address;
      @Field(() => Team) teams: Team[];
      isPicked = false;
    }
    @ObjectType('Watchers')
    class Watchers {
      @Field(() => User) nodes: User[];
    }
    @ObjectType('Issue')
    class Row {
      @Field() id: string;
      @Field() title: string;
      @Field(() => User) assignee: User;
      @Field(() => Watchers) watchers: Watchers;
    }
    const [ann, bob] = ['ann', 'bob'].map(id => ({
      ...{ id, name: id, born: '2000-01-01T00:00:00Z', tags: ['a'], code: '' },
      ...{ address: { city: 'Oslo' }, teams: [{ id, name: 'Core' }] },
    }));
    const rows = ['1', '2'].map(id => ({
      id,
      title: '',
      assignee: ann,
      watchers: { nodes: [bob] },
    }));
    const update = ({ id, title }) => Object.assign(rows[id - 1], { title });
    const root = { issues: rows, user: ann, update };
    const { schema, executor } = new ManualServer(SDL, root, { scalars: 'common' });
    defineRepository(Row, {
      update: ({ id }, { title }) => schema.mutation(_ => _.update({ id, title }, Row)),
    });
    const em = new EntityManager(schema, executor);
    const load = async () => (await em.execute(schema.query(_ => _.issues(Row)))).issues;
    const [one] = await load();
    return { em, one, ann, load };
  }

  test.each<[string, (row) => object, (object, row) => unknown]>([
    ['User.name', row => row.assignee, user => (user.name = 'secret')],
    ['User.born', row => row.assignee, user => user.born.setUTCFullYear(1999)],
    ['User.tags', row => row.watchers.nodes[0], user => user.tags.push('secret')],
    ['User.teams', row => row.assignee, user => user.teams.push({ id: 'new' })],
    ['User.teams', row => row.assignee, (user, row) => (user.teams = row.watchers.nodes[0].teams)],
    ['Team.name', row => row.assignee.teams[0], team => (team.name = 'secret')],
    ['Address.city', row => row.assignee.address, address => (address.city = 'secret')],
  ])('in %s is listed once, and refused until it is reverted', async (place, find, edit) => {
    const { em, one } = await start();
    const [entity, key] = [find(one), place.split('.')[1]];
    const before = JSON.stringify(entity[key]);
    edit(entity, one);
    expect(em.changes()).toEqual([{ entity, changes: { [key]: entity[key] } }]);
    const error = await em.flush().catch(thrown => thrown);
    expect(error.outcomes).toEqual([{ entity, status: 'refused', error: expect.any(Error) }]);
    expect(error.message).toContain(`${place} cannot be saved: its class has no repository`);
    expect(error.message).not.toContain('secret');
    em.revert(entity);
    expect([JSON.stringify(entity[key]), await em.flush()]).toEqual([before, []]);
  });

  test('is refused though the reply to its holder’s update overwrites it', async () => {
    const { em, one } = await start();
    one.title = one.assignee.name = 'Mine';
    const totals: number[] = [];
    const flushing = em.flush({ onProgress: ({ total }) => totals.push(total) });
    expect([await statusesOf(flushing), totals]).toEqual([
      ['saved', 'refused'],
      [2, 2],
    ]);
    em.revert(one.assignee);
    expect(one.assignee.name).toBe('ann');
  });

  test('is still overwritten by a reply', async () => {
    const { em, one, load } = await start();
    one.assignee.name = 'Mine';
    await load();
    expect([one.assignee.name, em.changes()]).toEqual(['ann', []]);
  });

  test('is not a new value from the server, a property that is no field, or an evicted object', async () => {
    const { em, one, ann, load } = await start();
    const { assignee } = one;
    assignee.isPicked = true;
    Object.assign(ann, { name: 'Ann', address: { city: 'Rome' }, teams: [] });
    await em.refresh(assignee);
    expect(em.changes()).toEqual([]);
    em.evict(assignee);
    ann.name = 'Anna';
    await em.refresh(await load().then(([row]) => row.assignee));
    expect(em.changes()).toEqual([]);
  });
});
