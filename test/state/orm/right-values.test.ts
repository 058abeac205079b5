import {
  EntityManager,
  Executor,
  Field,
  GraphQLQuery,
  HttpResponse,
  LoadError,
  ObjectType,
  Schema,
  SchemaError,
  UsageError,
  incremental,
} from 'snugql';
import { Club, settle } from '../support/club';
import { streamingClient } from '../support/parts';

@ObjectType('User')
class User {
  @Field() id!: string;
  @Field() name!: string;
  @Field() nick!: string | null;
  @Field() joined!: Date;
  @Field({ args: { size: 32 } }) avatar!: string;
}
@ObjectType('User')
class Social {
  @Field(() => User) best!: User | null;
  @Field(() => User) friends!: (User | null)[];
}

function setUp(types: any[] = [User], options = {}) {
  const club = new Club({ types, ...options });
  const { schema } = club;
  const em = new EntityManager(schema, club.executor);
  const query = (build, options?) => em.execute<any>(schema.query(build, options));
  const ann = async (build, options?) => {
    const result = await query(_ => _.user({ id: 'ann' }, build), options);
    return (result.data ?? result).user;
  };
  const rename = (name: string) =>
    em.execute<any>(schema.mutation(_ => _.rename({ id: 'ann', name }, _ => _.id.name)));
  return { club, schema, em, query, ann, rename };
}

describe.each(['throw', 'undefined'])('with unselected: %s', unselected => {
  test("a slow find does not undo a mutation's value", async () => {
    const { club, em, rename } = setUp([User], { unselected });
    club.hold();
    const finding = em.find(User, 'ann');
    await settle();
    const renaming = rename('Anna');
    await club.held[1].release();
    await club.releaseAll();

    expect(await finding).toBe((await renaming).rename);
    expect((await finding)!.name).toBe('Anna');
  });

  test.each([true, false])(
    'values are kept by field and arguments, whichever came first: %p',
    async isFindFirst => {
      const { club, em, ann } = setUp([User], { unselected });
      const early = isFindFirst && (await em.find(User, 'ann'));
      const [large, usual] = [
        await ann(_ => _.id.avatar({ size: 512 })),
        await ann(_ => _.id.avatar),
      ];
      const found = await em.find(User, 'ann');

      expect([large.avatar, usual.avatar, found!.avatar]).toEqual(['Ann@512', 'Ann@80', 'Ann@32']);
      expect([early || found, club.sent.length]).toEqual([found, 3]);
    },
  );

  test('a class that is passed to populate lends its members, and the object can be stored', async () => {
    @ObjectType('User')
    class Placed {
      @Field({ name: 'avatar', args: { size: 8 } }) icon!: string;
      get label() {
        return `[${this.icon}]`;
      }
    }
    const { em, schema } = setUp([User], { unselected });
    const found = await em.find(User, 'ann');
    const populated = await em.populate(found, Placed);

    expect([populated.label, populated.name, populated instanceof User]).toEqual([
      '[Ann@8]',
      'Ann',
      true,
    ]);
    expect(await em.find(User, 'ann')).toBe(found);
    expect(schema.deserialize(schema.serialize(populated)).label).toBe('[Ann@8]');
  });
});

test('an argument that repeats its default, in a builder or a document, names the same value', async () => {
  const { club, em, schema, ann } = setUp([]);
  const first = await ann(_ => _.id.avatar);
  club.edit('ann', { name: 'Anna' });
  await em.execute(
    schema.operation('query ($s: Int = 80) { user(id: "ann") { id big: avatar(size: $s) } }'),
  );

  expect(first.avatar).toBe('Anna@80');
});

test('a null that an error left is never kept as data', async () => {
  const { club, em, ann } = setUp();
  club.edit('ann', { nick: 'A' });
  const found = await em.find(User, 'ann');
  club.edit('ann', { nick: new Error('Down') });
  await ann(User, { errorPolicy: 'all' });
  expect(found!.nick).toBe('A');

  em.clear();
  expect((await ann(User, { errorPolicy: 'all' })).nick).toBeNull();
  club.edit('ann', { nick: 'B' });
  expect((await em.find(User, 'ann'))!.nick).toBe('B');
});

test('nor is a list with such a null in it', async () => {
  const { club, em, ann } = setUp();
  club.edit('ann', { friends: ['bob', '!'] });
  await ann(_ => _.id.$use(Social), { errorPolicy: 'all' });
  club.edit('ann', { friends: ['bob', 'cy'] });

  expect((await em.find(Social, 'ann'))!.friends.map(friend => friend!.name)).toEqual([
    'Bob',
    'Cy',
  ]);
});

test('what did succeed is recorded when an operation throws, or a wrapper keeps its result', async () => {
  const { club, em, schema } = setUp();
  const found = await em.find(User, 'ann');
  class Rename extends GraphQLQuery<any, string> {
    operation = schema.mutation(_ => _.rename({ id: 'ann', name: 'Anna' }, _ => _.id.name));
    extract = () => 'done';
  }
  expect([await em.execute(new Rename()), found!.name]).toEqual(['done', 'Anna']);

  club.edit('ann', { name: 'Anne', nick: new Error('Down') });
  await expect(em.execute(schema.query(_ => _.users(User)))).rejects.toThrow('Down');
  expect(found!.name).toBe('Anne');
});

test('clear forgets what is in flight', async () => {
  const { club, em } = setUp();
  club.hold();
  const finding = em.find(User, 'ann');
  await settle();
  em.clear();
  club.edit('ann', { name: 'Anna' });
  await club.releaseAll();

  expect([(await finding)!.name, (await em.find(User, 'ann'))!.name]).toEqual(['Ann', 'Anna']);
});

test.each(['the manager', 'an executor'])(
  'refresh fetches what a builder selected through %s',
  async loader => {
    const { club, em, schema } = setUp([]);
    club.edit('ann', { best: 'bob', address: { city: 'Rome', street: 'Via' } });
    const query = schema.query(_ =>
      _.user({ id: 'ann' }, _ =>
        _.id
          .$as('called')
          .name.best(_ => _.name)
          .address(_ => _.city),
      ),
    );
    const { user } = await (loader === 'the manager' ? em : club.executor).execute<any>(query);
    club.edit('ann', { name: 'Anna', best: 'cy', address: { city: 'Oslo', street: 'Vei' } });

    expect(await em.refresh(user)).toBe(user);
    expect([user.called, user.best.name, user.address.city]).toEqual(['Anna', 'Cy', 'Oslo']);
  },
);

test('refresh keeps arguments, and undoes what was changed by hand', async () => {
  const { club, em, ann } = setUp([]);
  const user = await ann(_ => _.id.joined.avatar({ size: 5 }).$as('big').avatar({ size: 9 }));
  user.joined.setTime(0);
  club.edit('ann', { name: 'Anna' });
  await em.refresh(user);

  expect([user.avatar, user.big, user.joined.getUTCFullYear()]).toEqual(['Anna@5', 'Anna@9', 2020]);
});

test('NOT_FOUND is null, and what is gone is given by no later call', async () => {
  const { club, em, query } = setUp();
  club.edit('ann', { best: 'bob', friends: ['bob', 'cy'] });
  const [bob, { friends }] = [await em.find(User, 'bob'), (await em.find(Social, 'ann'))!];
  club.hold();
  const late = query(_ => _.users(User));
  club.rows.delete('bob');
  club.isHolding = false;

  expect(await em.refresh(bob!)).toBeNull();
  await club.releaseAll();
  expect((await late).users.map(user => user.id)).toEqual(['ann', 'cy']);
  expect(await em.find(Social, 'ann')).toMatchObject({ best: null, friends: [{ id: 'cy' }] });
  expect((await em.findMany(User, ['ann', 'bob', 'cy'])).map(user => user?.id)).toEqual([
    'ann',
    undefined,
    'cy',
  ]);
  expect(friends).toHaveLength(2);
});

test('an object that cannot load fails alone, and leaves nothing behind', async () => {
  const { club, em } = setUp();
  club.edit('bob', { joined: 'never' });
  const outcomes = await Promise.allSettled(['ann', 'bob', 'cy'].map(id => em.find(User, id)));

  expect(outcomes).toMatchObject([
    { value: { name: 'Ann' } },
    { reason: expect.any(LoadError) },
    { value: { name: 'Cy' } },
  ]);
  await expect(em.find(User, 'bob')).rejects.toThrow('joined');
});

test('an object with no key is not mixed with the one that was in its place', async () => {
  @ObjectType('Address')
  class Address {
    @Field() city!: string;
    @Field() street!: string;
  }
  @ObjectType('User')
  class Resident {
    @Field(() => Address) address!: Address;
  }
  const { club, em, ann } = setUp([]);
  club.edit('ann', { address: { city: 'Rome', street: 'Via' } });
  await em.find(Resident, 'ann');
  club.edit('ann', { address: { city: 'Oslo', street: 'Vei' } });
  await ann(_ => _.id.address(_ => _.city));

  expect({ ...(await em.find(Resident, 'ann'))!.address }).toEqual({ city: 'Oslo', street: 'Vei' });
});

test('a mutation that changes one object twice leaves its last value', async () => {
  const { em, schema } = setUp();
  const twice = schema.mutation(_ =>
    _.$as('a')
      .rename({ id: 'ann', name: 'A' }, User)
      .$as('b')
      .rename({ id: 'ann', name: 'B' }, User)
      .$as('c')
      .join({ name: 'N' }, User)
      .$as('d')
      .join({ name: 'N' }, User),
  );
  const { a, b, c, d } = await em.execute<any>(twice);

  expect([a === b, b.name, c.id, d.id]).toEqual([true, 'B', 'new1', 'new2']);
});

test('a stream that is left early is not taken for the whole list', async () => {
  const { club, em, schema } = setUp();
  club.edit('ann', { friends: ['bob', 'cy'] });
  const { client, write } = streamingClient('parts');
  const query = schema.query(_ =>
    _.user({ id: 'ann' }, _ =>
      _.id
        .best(_ => _.id)
        .friends(_ => _.id)
        .$directive('stream'),
    ),
  );
  const steps = em.execute(incremental(query), { client });
  void write({
    data: { user: { id: 'ann', best: null, friends: [{ id: 'bob' }] } },
    pending: [{ id: '0', path: ['user', 'friends'] }],
    hasNext: true,
  });
  expect(((await steps.next()).value as any).user.friends).toHaveLength(1);
  await steps.return();
  @ObjectType('User')
  class Bare {
    @Field() id!: string;
  }
  @ObjectType('User')
  class Popular {
    @Field(() => Bare) friends!: Bare[];
  }

  expect((await em.find(Popular, 'ann'))!.friends).toHaveLength(2);
});

describe('keys', () => {
  @ObjectType('Seat', { key: ['hall', 'id'], finder: 'seat_by_pk' })
  class Seat {
    @Field({ name: 'hall' }) room!: number;
    @Field() id!: number;
    @Field() owner!: string;
  }

  test('rows that contradict each other in one reply are not one object', async () => {
    const { seats } = await setUp([]).query(_ => _.seats(_ => _.id.hall.owner));

    expect(seats.map(seat => seat.owner)).toEqual(['p', 'q']);
  });

  test('a key may have several fields', async () => {
    const { club, em, query } = setUp([]);
    const { seats } = await query(_ => _.seats(Seat));

    expect(await em.find(Seat, { hall: 2, id: 1 })).toBe(seats[1]);
    expect(await em.find(Seat, { room: 1, id: 1 })).toBe(seats[0]);
    expect(club.sent).toHaveLength(1);
    expect([await em.refresh(seats[1]), await em.find(Seat, { hall: 3, id: 1 })]).toEqual([
      seats[1],
      null,
    ]);
    await expect(em.find(Seat, 1)).rejects.toThrow(
      new UsageError('The key of Seat is given as { hall, id }, but "hall" is missing.'),
    );
  });

  test('key: false turns identity off', async () => {
    @ObjectType('Seat', { key: false })
    class Place {
      @Field() id!: number;
      @Field() owner!: string;
    }
    const { em, query } = setUp([]);
    const seat = async (hall: number) =>
      (await query(_ => _.seat_by_pk({ hall, id: 1 }, Place))).seat_by_pk;

    expect([await seat(1), await seat(2)].map(place => place.owner)).toEqual(['p', 'q']);
    await expect(em.find(Place, 1)).rejects.toThrow(SchemaError);
  });

  test('where node takes a nodeId, that is the key, and a column id says what to set', async () => {
    @ObjectType('Post')
    class Post {
      @Field() id!: number;
    }
    const schema = Schema.fromSDL(
      'interface Node { nodeId: ID! } type Post implements Node { nodeId: ID!, id: Int! } type Query { node(nodeId: ID!): Node }',
    );
    const send = jest.fn(
      async () =>
        new HttpResponse(200, '{"data":{"e0":{"__typename":"Post","nodeId":"WyJd","id":1}}}'),
    );
    const em = new EntityManager(
      schema,
      new Executor({ url: 'http://127.0.0.1', client: { send } }),
    );
    const post = await em.find(Post, 'WyJd');

    expect([post!.id, await em.refresh(post!)]).toEqual([1, post]);
    expect(send.mock.calls.map(([request]: any) => JSON.parse(request.content).variables)).toEqual(
      Array(2).fill({ nodeId: 'WyJd' }),
    );
    await expect(em.find(Post, 1)).rejects.toThrow(/"node" takes its "nodeId".*key: 'id', finder/);
  });
});
