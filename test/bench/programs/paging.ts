// The most megabytes that are retained during a walk over a connection.
import { strictEqual } from 'node:assert';
import { Executor } from 'snugql';
import { Issue, makeSchema } from './classes';
import { program, retained } from './program';

program<{ url: string; nodes: number; checkEvery: number }>(async ({ url, nodes, checkEvery }) => {
  const issues = makeSchema().paginate(
    _ =>
      _.repository({ owner: 'octocat', name: String(nodes) }, _ =>
        _.issues({ first: 100 }, _ => _.nodes(Issue)),
      ),
    'repository.issues',
  );
  let count = 0;
  let peak = 0;
  for await (const issue of new Executor({ url }).execute(issues)) {
    if (!(issue instanceof Issue) || issue.number !== count) throw new Error('A node is wrong');
    if (++count % checkEvery === 0) peak = Math.max(peak, await retained());
  }
  strictEqual(count, nodes);
  return peak;
});
