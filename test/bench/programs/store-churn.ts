// Retained megabytes while ever-new queries are watched and dropped.
import { Issue, schema, storeOn } from './caches/snugql';
import { program, retained } from './program';
import { rowAt } from './tracker';

program<{ queries: number }>(async ({ queries }) => {
  const store = storeOn(({ id }) => JSON.stringify({ data: { issue: rowAt(Number(id)) } }));
  const heaps: number[] = [];
  for (let id = 1; id <= queries; id++) {
    let stop = () => {};
    const issue = await new Promise<Issue>(resolve => {
      stop = store.watch<any>(
        schema.query(_ => _.issue({ id }, Issue)),
        ({ data }) => data && resolve(data.issue),
      );
    });
    stop();
    if (issue.number !== id) throw new Error(`Query ${id} gave a wrong answer`);
    if (id % (queries / 20) === 0) heaps.push(await retained());
  }
  return { large: [Math.max(...heaps.slice(10))], small: [Math.max(...heaps.slice(0, 10))] };
});
