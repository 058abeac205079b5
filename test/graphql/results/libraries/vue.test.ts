import { Transform } from 'class-transformer';
import {
  EntityManager,
  Executor,
  Field,
  GET,
  HttpHeaders,
  HttpResponse,
  metadataOf,
  ObjectType,
} from 'snugql';
import { computed, reactive, readonly, ref } from 'vue';
import { useGraphQLServer } from '../../../support/graphql-server';
import { MODES, REPO, Repo, resultOf, schemaWith, SDL } from './library';

const server = useGraphQLServer(SDL, {
  Query: { repo: () => REPO, repos: () => ({ nodes: [REPO], pageInfo: { hasNextPage: false } }) },
  Subscription: {
    added: {
      async *subscribe() {
        yield { added: REPO };
      },
    },
  },
});

describe.each<[string, <T>(value: T) => T]>([
  ['ref', value => ref(value).value as typeof value],
  ['reactive', value => reactive({ value }).value as typeof value],
  ['readonly', value => readonly(reactive({ value })).value as typeof value],
])('inside %s', (_name, held) => {
  test('a schema, an executor, operations, a connection and an EntityManager work', async () => {
    const schema = held(schemaWith('throw'));
    const executor = held(new Executor({ url: server.url }));
    const fragment = held(schema.fragment('Repo', _ => _.name));
    const { repo } = await executor.execute<any>(held(schema.query(_ => _.repo(fragment))));
    const seen = [repo.shout];
    const repos = schema.paginate(_ => _.repos({ first: 1 }, _ => _.nodes(Repo)), 'repos');
    for await (const node of held(executor.execute(held(repos)))) seen.push(node.shout);
    const added = schema.subscription(_ => _.added(Repo));
    for await (const event of held(executor.execute(held(added)))) seen.push(event.added.shout);
    seen.push((await held(new EntityManager(schema, executor)).find(Repo, '1'))!.shout);
    expect(seen).toEqual(['A', 'A', 'A', 'A']);
  });

  test('a request, a response and headers work', () => {
    const request = held(GET('https://example.com/', { headers: { a: '1' } }));
    const response = held(new HttpResponse(200, '2', held(new HttpHeaders({ b: '3' })), request));
    expect([
      response.url,
      request.headers.get('a'),
      response.json(),
      response.headers.get('b'),
    ]).toEqual(['https://example.com/', '1', 2, '3']);
  });

  describe.each(MODES)("with unselected: '%s'", mode => {
    const schema = schemaWith(mode);

    test("a result's private fields and methods work, inherited ones too", () => {
      @ObjectType('Repo')
      class Counted {
        @Field() name!: string;
        #reads = 0;
        read() {
          return this.name + ++this.#reads;
        }
      }
      @ObjectType('Repo')
      class Quiet {
        @Field() name!: string;
        #whisper() {
          return `(${this.name})`;
        }
        read() {
          return this.#whisper();
        }
      }
      const classes = [class extends Counted {}, Counted, Quiet];
      expect(classes.map(cls => held(resultOf(schema, cls)).repo.read())).toEqual([
        'a1',
        'a1',
        '(a)',
      ]);
    });

    test('a result has its metadata and its classes, and can be stored', () => {
      @ObjectType('Repo')
      class Split {
        @Field() @Transform(({ value }) => [...value]) name!: string[];
      }
      const result = resultOf(schema, Split);
      expect(metadataOf(held(result)).response.status).toBe(200);
      expect(held(result).repo).toBeInstanceOf(Split);
      expect(schema.serialize(held(result))).toBe(schema.serialize(result));
    });
  });
});

test.each(MODES)("a result with no private member is reactive, with unselected: '%s'", mode => {
  const result = ref(resultOf(schemaWith(mode), Repo));
  const shout = computed(() => result.value.repo.shout);
  expect(shout.value).toBe('A');
  result.value.repo.name = 'b';
  expect(shout.value).toBe('B');
});
