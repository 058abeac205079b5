// Microseconds for each small query, with 16 in flight.
import { Agent } from 'node:http';
import axios from 'axios';
import { plainToInstance } from 'class-transformer';
import { Executor, Schema } from 'snugql';
import { undiciClient } from 'snugql/node';
import { request } from 'undici';
import { interleave } from '../samples';
import { REPOSITORY_QUERY as query, repositoryNamed } from './api';
import { Repo } from './classes';
import { peers } from './peers';
import { program } from './program';
import { TransformedRepo } from './transformed';

const IN_FLIGHT = 16;
const owner = 'octocat';

interface Contender {
  ask(name: string): Promise<any>;
  /** What its answer is an instance of, with a `Date` in it, unless that is plain JSON. */
  cls?: new () => object;
}

function contenders(url: string, schema: Schema): Record<string, Contender> {
  const ours = (executor: Executor): Contender => ({
    ask: name => executor.execute(schema.query(_ => _.repository({ owner, name }, Repo))),
    cls: Repo,
  });
  const httpAgent = new Agent({ keepAlive: true });
  const tuned = axios.create({ httpAgent, maxRedirects: 0, proxy: false });
  const byAxios = async (name: string) =>
    (await tuned.post(url, { query, variables: { owner, name } })).data.data;
  const headers = { 'content-type': 'application/json' };
  return {
    snugql: ours(new Executor({ url })),
    'snugql, undiciClient()': ours(new Executor({ url, client: undiciClient() })),
    ...Object.fromEntries(
      Object.entries(peers(url, query)).map(([peer, ask]) => [
        peer,
        { ask: (name: string) => ask({ owner, name }) },
      ]),
    ),
    'axios with class-transformer': {
      ask: async name => ({
        repository: plainToInstance(TransformedRepo, (await byAxios(name)).repository),
      }),
      cls: TransformedRepo,
    },
    'bare axios': { ask: byAxios },
    'bare undici': {
      async ask(name) {
        const body = JSON.stringify({ query, variables: { owner, name } });
        const response = await request(url, { method: 'POST', headers, body });
        return ((await response.body.json()) as any).data;
      },
    },
  };
}

const expected = repositoryNamed('');
const createdAt = Date.parse(expected.createdAt);

function isRight(repo: any, name: string, cls: Contender['cls']): boolean {
  return (
    repo.name === name &&
    repo.stargazerCount === expected.stargazerCount &&
    repo.primaryLanguage.name === expected.primaryLanguage.name &&
    repo.latestRelease.author.login === expected.latestRelease.author.login &&
    (cls
      ? repo instanceof cls && (repo as Repo).createdAt.getTime() === createdAt
      : repo.createdAt === expected.createdAt)
  );
}

let serial = 0;

async function timeCalls(label: string, { ask, cls }: Contender, calls: number): Promise<number> {
  let left = calls;
  async function lane() {
    while (left-- > 0) {
      const name = `repo-${serial++}`;
      const { repository } = await ask(name);
      if (!isRight(repository, name, cls)) throw new Error(`${label} gave a wrong answer`);
    }
  }
  const start = performance.now();
  await Promise.all(Array.from({ length: IN_FLIGHT }, lane));
  return ((performance.now() - start) * 1000) / calls;
}

program<{ url: string; file: string; calls: number; rounds: number; warmUps: number }>(
  async settings => {
    const schema = await Schema.fromPath(settings.file, { scalars: 'common' });
    const timers = Object.entries(contenders(settings.url, schema)).map(([label, contender]) => [
      label,
      () => timeCalls(label, contender, settings.calls),
    ]);
    return interleave(Object.fromEntries(timers), settings.rounds, settings.warmUps);
  },
);
