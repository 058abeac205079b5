// What is measured, at which size, and against which target.
import { statSync } from 'node:fs';
import { GITHUB_JSON } from '../support/real-schemas';
import { PAGES } from './bundle-pages';
import { type Bundle, measurePage } from './bundles';
import type { Lab } from './lab';
import { issuesReply } from './programs/api';
import { count, growth, megabytes, type Row } from './row';
import { type Samples, interleave } from './samples';
import { STORE_ROWS } from './store-rows';

/** One new process for each sample, after a round that fills the file cache. */
/** For rows whose ratios swing by a tenth from round to round. */
const longer = <Size extends { rounds: number }>(size: Size) => ({
  ...size,
  rounds: size.rounds * 3,
});

function inNewProcesses(lab: Lab, program: string, all: Record<string, object>, rounds: number) {
  const contenders = Object.entries(all).map(([name, settings]) => [
    name,
    () => lab.run<number>(program, settings),
  ]);
  return interleave(Object.fromEntries(contenders), Math.ceil(rounds / 2), 1);
}

export const ROWS: Record<string, Row> = {
  calls: async (lab, size) => [
    {
      title: 'A small query, 16 at a time: time per call',
      unit: 'µs',
      samples: await lab.run('calls', { ...longer(size), url: lab.url, file: GITHUB_JSON }),
      reference: 'graphql-request',
      targets: { snugql: 0.75, 'snugql, undiciClient()': 0.35 },
    },
  ],

  reply: async (lab, size) => [
    {
      title: `Reading a ${megabytes(issuesReply(size.issues).length)} reply`,
      unit: 'ms',
      samples: await lab.run('reply', { ...longer(size), warmUps: Math.min(size.warmUps, 3) }),
      reference: 'Decoding and JSON.parse',
      targets: {
        snugql: 1.4,
        'snugql, a scalar with no dump': 1.5,
        'em.execute': 3,
        serialize: 3,
        deserialize: 2.5,
      },
    },
  ],

  async scale(lab, { issues, rounds }) {
    const settings = { issues, rounds: Math.ceil(rounds / 3) };
    const { time, parse, memory } = await lab.run<Record<string, Samples>>('scale', settings);
    const [large, small] = [issues * 10, issues].map(n => `${count(n)} issues`);
    return [
      { title: 'Ten times the reply: time', unit: 'ms', ...growth(time, large, small, 12) },
      {
        title: 'Ten times the reply: JSON.parse alone',
        unit: 'ms',
        ...growth(parse, large, small),
      },
      { title: 'Ten times the reply: memory', unit: 'MB', ...growth(memory, large, small, 12) },
    ];
  },

  ...STORE_ROWS,

  async subscriptions(lab, { issues, rounds, warmUps }) {
    const subscriptions = issues / 10;
    const settings = { subscriptions, rounds, warmUps: Math.min(warmUps, 3) };
    const { large, small, peer } = await lab.run<Samples>('subscriptions', settings);
    const [many, few] = [subscriptions, subscriptions / 10].map(n => `${count(n)} subscriptions`);
    const reference = "graphql-ws's client";
    return [
      {
        title: `${many} on one socket, with ten events each: CPU time`,
        unit: 'ms',
        samples: { snugql: large, [reference]: peer },
        reference,
        targets: {},
      },
      {
        title: 'Ten times the subscriptions on one socket: CPU time',
        unit: 'ms',
        ...growth({ large, small }, many, few, 12),
      },
    ];
  },

  async schema(lab, { rounds }) {
    const reference = 'JSON.parse and buildClientSchema';
    const settings = Object.fromEntries(
      ['snugql', reference, 'JSON.parse'].map(name => [
        name,
        { contender: name, file: GITHUB_JSON },
      ]),
    );
    return [
      {
        title: `GitHub's ${megabytes(statSync(GITHUB_JSON).size)} schema file to a checked query`,
        unit: 'ms',
        samples: await inNewProcesses(lab, 'first-query', settings, rounds),
        reference,
        targets: { snugql: 0.55 },
      },
    ];
  },

  async import(lab, { rounds }) {
    const packages = {
      snugql: { snugql: 'Schema' },
      'graphql-request': { 'graphql-request': 'GraphQLClient' },
      urql: { '@urql/core': 'Client' },
      'Apollo Client': { '@apollo/client': 'ApolloClient' },
      'axios with class-transformer': { axios: 'default', 'class-transformer': 'plainToInstance' },
    };
    return [
      {
        title: 'Importing in a new process',
        unit: 'ms',
        samples: await inNewProcesses(lab, 'import', packages, rounds),
        reference: 'Apollo Client',
        targets: { snugql: 0.25 },
      },
    ];
  },

  async shapes(lab, { many }) {
    const samples = await lab.run<Samples>('shapes', { queries: many });
    const [large, small] = [many, many / 10].map(n => `${count(n)} queries`);
    return [
      {
        title: 'Ever-new shapes and arguments: retained heap',
        unit: 'MB',
        ...growth(samples, large, small, 1.1),
      },
    ];
  },

  async paging(lab, { many }) {
    const walk = (nodes: number) => () =>
      lab.run<number>('paging', { url: lab.url, nodes, checkEvery: Math.max(many / 50, 200) });
    const samples = await interleave({ large: walk(many), small: walk(many / 10) }, 1);
    const [large, small] = [many, many / 10].map(n => `${count(n)} nodes`);
    return [
      { title: 'Paging: peak retained heap', unit: 'MB', ...growth(samples, large, small, 1.2) },
    ];
  },

  async bucket(lab, { calls, rounds }) {
    const bucket = {
      queries: Math.min(calls, 200),
      size: 200,
      restoreRate: 500,
      cost: 10,
      latency: 10,
    };
    const run = (concurrency?: number) => () =>
      lab.run<number>('bucket', { ...bucket, concurrency });
    const reference = 'The least that the bucket allows';
    const least = (1000 * (bucket.queries * bucket.cost - bucket.size)) / bucket.restoreRate;
    const contenders = {
      snugql: run(),
      'snugql, concurrency: 8': run(8),
      [reference]: async () => least,
    };
    return [
      {
        title: `${bucket.queries} queries at once against a cost bucket`,
        unit: 'ms',
        samples: await interleave(contenders, Math.ceil(rounds / 7)),
        reference,
        targets: { snugql: 1.3, 'snugql, concurrency: 8': 1.3 },
      },
    ];
  },

  async queue(lab, { issues: calls, rounds }) {
    const maxRate = 5000;
    const run = (settings: object) => () => lab.run<number>('queue', { maxRate, ...settings });
    const users = (count: number) => run({ calls: count, asUsers: true });
    const few = Math.ceil(rounds / 4);
    const cpu = await interleave({ large: users(calls), small: users(calls / 10) }, few);
    const [large, small] = [calls, calls / 10].map(n => `${count(n)} calls`);
    const reference = 'The least that the rate allows';
    const least = async () => (1000 * (calls - 1)) / maxRate;
    return [
      {
        title: 'Ten times the queued calls, each for another user: CPU time',
        unit: 'ms',
        ...growth(cpu, large, small, 12),
      },
      {
        title: `Sending ${large} from the queue at maxRate: ${maxRate}`,
        unit: 'ms',
        samples: await interleave({ snugql: run({ calls }), [reference]: least }, few),
        reference,
        targets: { snugql: 1.15 },
      },
    ];
  },

  async bundles() {
    const weighed: [string, Record<string, Bundle>][] = [];
    for (const name of Object.keys(PAGES)) weighed.push([name, await measurePage(name)]);
    return Object.entries({ Vite: [32, 54], esbuild: [35, 60], webpack: [] }).map(
      ([bundler, [plain, withStore]]) => ({
        title: `What a page downloads first, gzipped: ${bundler}`,
        unit: 'kB',
        samples: Object.fromEntries(
          weighed.map(([name, by]) => [name, [by[bundler].gzipBytes / 1000]]),
        ),
        reference: 'Apollo with its hooks',
        targets: plain
          ? { 'page, sliced': plain, 'page, sliced, with the store and hooks': withStore }
          : {},
      }),
    );
  },
};
