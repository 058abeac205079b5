import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { createGraphQLError, createPubSub, createSchema, createYoga } from 'graphql-yoga';
import { Project } from '../package/project';
import { checkout, run } from '../package/run';
import { useBrowser } from './browser';
import { shown, textsOf } from './screen';
import { site, useSites } from './site';

const open = useBrowser();
const listen = useSites();
const project = new Project(process.env.SNUGQL_PAGES);

async function build(mode: 'development' | 'production') {
  const page = `vue-${mode}` as const;
  project.copy('test/browser/vue-page', page);
  const generate = `generate ${page}/schema.graphql --scalars common -o ${page}/tasks.ts`;
  await project.node('node_modules/.bin/snugql', ...generate.split(' '));
  const vite = join(checkout, 'node_modules/vite/bin/vite.js');
  const args = ['build', page, '--mode', mode, '--minify', String(mode === 'production')];
  await run(process.execPath, [vite, ...args], project.root, { NODE_ENV: mode });
  return page;
}

beforeAll(() => {
  for (const name of ['vue', '@vitejs'])
    symlinkSync(join(checkout, 'node_modules', name), join(project.root, 'node_modules', name));
});

function tasksApi() {
  const tasks = ['Wash', 'Dry', 'Fold'].map(title => ({
    id: title.toLowerCase(),
    title,
    done: false,
    due: '2030-01-02T00:00:00Z',
  }));
  const changes = createPubSub<{ changed: [object] }>();
  const api = { asked: [] as string[], answer: () => {} };
  const resolvers = {
    Query: {
      tasks(_, { search, first, after }) {
        api.asked.push('tasks');
        const found = tasks.filter(({ title }) => title.includes(search));
        const end = Number(after ?? 0) + first;
        const pageInfo = { hasNextPage: end < found.length, endCursor: String(end) };
        return { nodes: found.slice(end - first, end), pageInfo };
      },
    },
    Mutation: {
      async finish(_, { id }) {
        await new Promise<void>(resolve => {
          api.answer = resolve;
          api.asked.push('finish');
        });
        if (id === 'fold') throw createGraphQLError('Still wet');
        return Object.assign(
          tasks.find(task => task.id === id)!,
          { done: true },
        );
      },
    },
    Subscription: {
      changed: {
        subscribe: () => (api.asked.push('changed'), changes.subscribe('changed')),
        resolve: task => task,
      },
    },
  };
  const typeDefs = readFileSync(join(__dirname, 'vue-page/schema.graphql'), 'utf8');
  return {
    api,
    listener: createYoga({ schema: createSchema({ typeDefs, resolvers }), logging: false }),
    retitle: (title: string) => changes.publish('changed', Object.assign(tasks[0], { title })),
  };
}

test.each(['development', 'production'] as const)(
  'a Vue page, built for %s, sends and renders no more than each action needs',
  async mode => {
    const { api, listener, retitle } = tasksApi();
    const { page } = await open((await listen(site(await build(mode), listener))).origin);
    const asked = async (field: string) => {
      while (!api.asked.includes(field)) await page.evaluate('0');
    };
    /** The requests and the rows' renders since the last call. */
    const cost = async () => {
      const renders = await page.evaluate('renders.splice(0).sort().join()');
      return [api.asked.splice(0).sort().join(), renders];
    };

    await shown(page, 'Dry 2030');
    await asked('changed');
    expect(await cost()).toEqual(['changed,tasks', 'dry,wash']);

    await page.click('#more');
    await shown(page, 'Fold 2030');
    expect([await cost(), await page.$('#more')]).toEqual([['tasks', 'fold'], null]);

    await page.click('#dry button');
    await shown(page, 'Dry 2030 ✓');
    await asked('finish');
    const replied = page.waitForResponse(() => true);
    api.answer();
    await replied;
    expect(await cost()).toEqual(['finish', 'dry']);

    await page.click('#fold button');
    await shown(page, 'Fold 2030 ✓');
    await asked('finish');
    api.answer();
    await page.waitForSelector('[role=alert]');
    expect(await textsOf(page, '#fold :not(button)')).toEqual([
      'Fold 2030',
      'Still wet (at finish)',
    ]);
    // The guess, its end, and the error.
    expect(await cost()).toEqual(['finish', 'fold,fold,fold']);

    retitle('Rinse');
    await shown(page, 'Rinse 2030');
    expect(await cost()).toEqual(['', 'wash']);

    await page.type('input', 'D');
    await page.waitForFunction("document.querySelectorAll('li').length === 1");
    expect(await cost()).toEqual(['tasks', 'dry']);

    await page.keyboard.press('Backspace');
    await shown(page, 'Fold 2030');
    expect(await textsOf(page, 'li span')).toEqual(['Rinse 2030', 'Dry 2030 ✓', 'Fold 2030']);
    expect(await cost()).toEqual(['', 'fold,wash']);
  },
);
