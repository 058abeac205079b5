// The store beside the other normalized caches.
import type { Comparison } from './comparison';
import { count, growth, type Row } from './row';
import { median, type Samples } from './samples';

const PEERS = ['Relay', 'Graphcache', 'Apollo'];

export const STORE_ROWS: Record<string, Row> = {
  async store(lab, { issues, rounds, warmUps }) {
    const settings = { issues, rounds: Math.ceil(rounds / 3), warmUps: Math.min(warmUps, 2) };
    const measured: Record<string, Samples> = {};
    for (const name of ['snugql', ...PEERS])
      measured[name] = await lab.run('store', { ...settings, name });
    const large = await lab.run<Samples>('store', {
      ...settings,
      name: 'snugql',
      issues: issues * 10,
    });

    function beside(key: string, work: string, unit: Comparison['unit'], most: number): Comparison {
      const samples = Object.fromEntries(
        Object.entries(measured).map(([name, all]) => [name, all[key]]),
      );
      const [reference] = PEERS.toSorted((a, b) => median(samples[a]) - median(samples[b]));
      return {
        title: `A store of ${count(issues)} issues: ${work}`,
        unit,
        samples,
        reference,
        targets: { snugql: most },
      };
    }
    const tenfold = (key: string, work: string, unit: Comparison['unit']): Comparison => ({
      title: `Ten times the store: ${work}`,
      unit,
      ...growth(
        { large: large[key], small: measured.snugql[key] },
        `${count(issues * 10)} issues`,
        `${count(issues)} issues`,
        12,
      ),
    });
    return [
      beside('load', 'reply to first snapshot', 'ms', 0.7),
      beside('change', 'one change, delivered', 'ms', 0.05),
      beside('guess', 'a guess and its rollback', 'ms', 0.05),
      beside('heap', 'retained heap', 'MB', 1),
      tenfold('load', 'loading', 'ms'),
      tenfold('heap', 'retained heap', 'MB'),
    ];
  },

  async churn(lab, { many }) {
    const samples = await lab.run<Samples>('store-churn', { queries: many / 10 });
    return [
      {
        title: `${count(many / 10)} queries, each watched and dropped: peak retained heap`,
        unit: 'MB',
        ...growth(samples, 'The second half', 'The first half', 1.1),
      },
    ];
  },
};
