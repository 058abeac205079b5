// What the programs that read a large reply share.
import { deepStrictEqual, ok } from 'node:assert';
import { HttpResponse } from 'snugql';
import { issueAt } from './api';
import { Issue, makeSchema } from './classes';

type Class = new () => object;

export const schema = makeSchema();

export const JSON_TYPE = { 'content-type': 'application/json' };

export const nodesOf = (data: any): any[] => data.repository.issues.nodes;

export const parseIssues = (text: string) => nodesOf(JSON.parse(text).data);

/** A response that is already text, which is where `JSON.parse` starts too. */
export function decoded(text: string): HttpResponse {
  class Decoded extends HttpResponse {
    override text() {
      return text;
    }
  }
  return new Decoded(200, '', JSON_TYPE);
}

export const issuesOn = (on = schema) =>
  on.query(_ =>
    _.repository({ owner: 'octocat', name: 'hello' }, _ => _.issues(_ => _.nodes(Issue))),
  );

export const loadIssues = (response: HttpResponse, on = schema) =>
  nodesOf(issuesOn(on).load(response));

/** Checks the count and about a hundred of the issues, which with `cls` are instances with dates. */
export function checkIssues(nodes: any[], count: number, cls?: Class): void {
  deepStrictEqual(nodes.length, count);
  for (let i = count - 1; i >= 0; i -= Math.ceil(count / 100)) {
    deepStrictEqual(JSON.parse(JSON.stringify(nodes[i])), issueAt(i));
    if (cls) ok(nodes[i].createdAt instanceof Date && nodes[i] instanceof cls);
  }
}

/** Gives the mean milliseconds of `times` reads in a row. */
export function timer(read: () => any[] | Promise<any[]>, count: number, cls?: Class, times = 1) {
  return async (): Promise<number> => {
    let total = 0;
    for (let i = 0; i < times; i++) {
      const start = performance.now();
      const nodes = await read();
      total += performance.now() - start;
      checkIssues(nodes, count, cls);
    }
    return total / times;
  };
}
