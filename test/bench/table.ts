import { type Comparison, figuresOf } from './comparison';

/** The figures of one comparison as a Markdown table, which also reads well in a terminal. */
export function tableOf(comparison: Comparison): string {
  const rows = [
    [comparison.title, 'Median', 'Ratio', 'Target'],
    ...figuresOf(comparison).map(({ contender, median, ratio, target }) => [
      contender,
      median,
      ratio.toFixed(2),
      target ? `at most ${target.text}: ${target.met ? 'met' : 'missed'}` : '',
    ]),
  ];
  const widths = rows[0].map((_, column) => Math.max(...rows.map(row => row[column].length)));
  const rule = widths.map(width => '-'.repeat(width));
  return [rows[0], rule, ...rows.slice(1)]
    .map(row => `| ${row.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
