// Retained megabytes while queries that share no shape and no argument are built, run and loaded.
import { Executor, type HttpClient, HttpResponse } from 'snugql';
import { makeSchema } from './classes';
import { program, retained } from './program';

const client: HttpClient = {
  async send({ content }) {
    const { name } = JSON.parse(content as string).variables;
    return new HttpResponse(200, `{"data":{"repository":{"${name}":"${name}"}}}`);
  },
};

program<{ queries: number }>(async ({ queries }) => {
  const schema = makeSchema();
  const executor = new Executor({ url: 'http://127.0.0.1/', client });
  const heaps: number[] = [];
  for (let i = 1; i <= queries; i++) {
    const name = `name${i}`;
    const { repository } = await executor.execute(
      schema.query(_ => _.repository({ owner: 'octocat', name }, _ => _.$as(name).name)),
    );
    if (repository[name] !== name) throw new Error(`Query ${i} gave a wrong answer`);
    if (i % (queries / 10) === 0) heaps.push(await retained());
  }
  return { large: [Math.max(...heaps.slice(1))], small: [heaps[0]] };
});
