// A user's program for PostGraphile as it is by default, where `id` is a column.
import { EntityManager, Executor, Field, ObjectType } from 'snugql';
import { Store } from 'snugql/store';
import { createSchema } from './api';

const schema = createSchema();

@ObjectType('Post')
class Post {
  @Field() title!: string;
}

@ObjectType('Post', { key: 'id', finder: 'postById' })
class Numbered {
  @Field() title!: string;
}

export async function find(url: string) {
  const executor = new Executor({ url });
  const em = new EntityManager(schema, executor);
  const { postById } = await executor.execute(
    schema.query(_ => _.postById({ id: 2 }, _ => _.nodeId)),
  );
  return {
    byNodeId: (await em.find(Post, postById!.nodeId))?.title,
    byFinder: (await em.find(Numbered, 1))?.title,
    byColumn: await em.find(Post, 1).then(post => post?.title ?? null, String),
  };
}

export async function watch(url: string) {
  const store = new Store(schema, new Executor({ url }));
  const posts = schema.query(_ => _.allPosts(_ => _.nodes(_ => _.title)));
  const shown: string[] = [];
  await store.fetch(posts);
  store.watch(posts, ({ data }) =>
    shown.push(data!.allPosts!.nodes.map(post => post!.title).join()),
  );
  const input = { id: 1, postPatch: { title: 'Uno' } };
  await store.mutate(schema.mutation(_ => _.updatePostById({ input }, _ => _.post(_ => _.title))));
  return shown;
}
