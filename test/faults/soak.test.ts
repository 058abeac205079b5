import { FAULTS } from './schedule';
import { ASYNC_CLIENTS, soak } from './soak';

test.each(ASYNC_CLIENTS)(
  'under faults, each call on %s ends as it must, no mutation is repeated and nothing is left',
  async client => {
    const report = await soak({ client, operations: 300, seed: 1 }, 25_000);
    expect(report).toMatchObject({ wrong: [], left: [], repeatedMutations: 0 });
    expect(report.mutations).toBeGreaterThan(0);
    expect(Object.keys(report.faults).sort()).toEqual([...FAULTS].sort());
    expect(Object.keys(report.outcomes).sort()).toEqual([
      'HttpError',
      'TimeoutError',
      'TransportError',
      'answer',
    ]);
  },
);
