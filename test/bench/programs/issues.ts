// What the programs that read a large reply share.
import { deepStrictEqual, ok } from 'node:assert';
import { HttpResponse } from 'snugql';
import { issueAt } from './api';
import { Issue, makeSchema } from './classes';

const schema = makeSchema();

export const JSON_TYPE = { 'content-type': 'application/json' };

export const nodesOf = (data: any): any[] => data.repository.issues.nodes;

/** A response that is already text, which is where `JSON.parse` starts too. */
export function decoded(text: string): HttpResponse {
  class Decoded extends HttpResponse {
    override text() {
      return text;
    }
  }
  return new Decoded(200, '', JSON_TYPE);
}

export function loadIssues(response: HttpResponse): any[] {
  const query = schema.query(_ =>
    _.repository({ owner: 'octocat', name: 'hello' }, _ => _.issues(_ => _.nodes(Issue))),
  );
  return nodesOf(query.load(response));
}

/** Checks the count and about a hundred of the issues, which with `cls` are instances with dates. */
export function checkIssues(nodes: any[], count: number, cls?: new () => object): void {
  deepStrictEqual(nodes.length, count);
  for (let i = count - 1; i >= 0; i -= Math.ceil(count / 100)) {
    deepStrictEqual(JSON.parse(JSON.stringify(nodes[i])), issueAt(i));
    if (cls) ok(nodes[i].createdAt instanceof Date && nodes[i] instanceof cls);
  }
}

/** The milliseconds that `read` takes, starting with no garbage of anyone else's. */
export async function timeIssues(
  read: () => any[] | Promise<any[]>,
  count: number,
  cls?: new () => object,
): Promise<number> {
  gc!();
  const start = performance.now();
  const nodes = await read();
  const time = performance.now() - start;
  checkIssues(nodes, count, cls);
  return time;
}
