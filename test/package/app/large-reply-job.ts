import { HttpResponse, Schema } from 'snugql';

/**
 * Loads a reply with more fields than the build has copies of its field loader, and returns the
 * rows that came out wrong.
 */
export async function largeReplyJob(): Promise<{ rows: number; wrong: number[] }> {
  const names = Array.from({ length: 130 }, (_, i) => `field${i}`);
  const fields = names.map((name, i) => `${name}: ${i % 2 ? 'Int' : 'String'}!`);
  const schema = Schema.fromSDL(`type Query { rows: [Row!]! } type Row { ${fields.join(' ')} }`);
  const rows = Array.from({ length: 2100 }, (_, row) =>
    Object.fromEntries(names.map((name, i) => [name, i % 2 ? row * i : `${row} ${i}`])),
  );
  const query = schema.query(_ => _.rows(_ => names.reduce((all: any, name) => all[name], _)));
  const data: any = query.load(new HttpResponse(200, JSON.stringify({ data: { rows } })));
  const isWrong = (i: number): boolean => JSON.stringify(data.rows[i]) !== JSON.stringify(rows[i]);
  return { rows: data.rows.length, wrong: [...rows.keys()].filter(isWrong) };
}
