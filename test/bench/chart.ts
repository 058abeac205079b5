import { type Comparison, figuresOf } from './comparison';

const COLUMN = 480;
const LABEL = 215;
const BAR = 165;
const LINE = 20;
const TOP = 44;

const heightOf = ({ samples }: Comparison) => (Object.keys(samples).length + 2) * LINE;

function panel(comparison: Comparison, x: number, y: number): string {
  const figures = figuresOf(comparison);
  const longest = Math.max(...figures.flatMap(({ ratio, target }) => [ratio, target?.ratio ?? 0]));
  const lengthOf = (ratio: number) => Math.round((ratio / longest) * BAR);
  const lines = figures.flatMap(({ contender, ratio, median, target }, i) => {
    const top = (i + 0.5) * LINE;
    const fill = target ? '#0969da' : '#afb8c1';
    const mark = lengthOf(target?.ratio ?? 0);
    const end = LABEL + Math.max(lengthOf(ratio), mark) + 6;
    return [
      `<text x="${LABEL - 8}" y="${top + 11}" text-anchor="end">${contender}</text>`,
      `<rect x="${LABEL}" y="${top}" width="${lengthOf(ratio)}" height="14" fill="${fill}"/>`,
      target ? `<path d="M${LABEL + mark} ${top - 2}v18" stroke="#cf222e" stroke-width="2"/>` : [],
      `<text x="${end}" y="${top + 11}">${median}</text>`,
    ].flat();
  });
  const title = `<text font-size="13" font-weight="bold">${comparison.title}</text>`;
  return [`<g transform="translate(${x} ${y})">`, title, ...lines, '</g>'].join('\n');
}

/** An SVG with one panel of bars for each comparison, in two columns. */
export function chartOf(comparisons: readonly Comparison[]): string {
  const bottoms = [TOP + LINE, TOP + LINE];
  const panels = comparisons.map(comparison => {
    const column = bottoms[0] <= bottoms[1] ? 0 : 1;
    const y = bottoms[column];
    bottoms[column] += heightOf(comparison);
    return panel(comparison, 20 + column * COLUMN, y);
  });
  const [width, height] = [2 * COLUMN + 20, Math.max(...bottoms) - LINE / 2];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#1f2328">`,
    '<title>snugql and its peers: time, memory and bundle size</title>',
    `<rect width="${width}" height="${height}" fill="#fff"/>`,
    '<text x="20" y="28" fill="#59636e">Shorter is better. A blue bar has a target, which is the red mark. Each panel has its own scale.</text>',
    ...panels,
    '</svg>\n',
  ].join('\n');
}
