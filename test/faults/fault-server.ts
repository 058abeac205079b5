import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSchema, graphqlSync } from 'graphql';
import { startServer } from '../support/http-server';
import { type Fault, faultOf, SDL, textOf } from './schedule';

const schema = buildSchema(SDL);

async function reply(res: ServerResponse, body: Buffer, fault?: Fault, isLate?: boolean) {
  res.setHeader('content-type', 'application/graphql-response+json');
  const half = body.subarray(0, body.length / 2);
  switch (fault) {
    case undefined:
      return res.end(body);
    case 'reset':
      return isLate
        ? res.write(half, () => res.socket?.resetAndDestroy())
        : res.socket?.resetAndDestroy();
    case 'stall':
      return isLate && res.write(half);
    case 'truncate':
      return res.setHeader('content-length', body.length).write(half, () => res.socket?.end());
    case 'drip':
      // Seven bytes at a time, which splits characters.
      for (let at = 0; at < body.length; at += 7)
        await sleep(1, res.write(body.subarray(at, at + 7)));
      return res.end();
    case '429':
      return res.writeHead(429, { 'retry-after': 0 }).end('{"message":"Slow down"}');
    case '503':
      return res.writeHead(503, { 'content-type': 'text/plain' }).end('Unavailable');
  }
}

/**
 * A GraphQL server on loopback that misbehaves by the schedule. An operation runs before its
 * fault, which is the worst case for a mutation. GET gives the number of replies still open.
 */
export async function startFaultServer(seed: number) {
  const tries = new Map<number, number>();
  const writes = new Map<number, number>();
  const faults = new Map<Fault, number>();
  const open = new Set<Promise<void>>();
  const count = <Key>(map: Map<Key, number>, key: Key) =>
    map.set(key, (map.get(key) ?? 0) + 1).get(key)!;
  const read = ({ id }) => ({ id, text: textOf(id) });
  const write = ({ id }) => (count(writes, id), read({ id }));

  const server = await startServer(async ({ method, body, closed }, res) => {
    if (method === 'GET') {
      await Promise.race([Promise.all(open), sleep(5000, undefined, { ref: false })]);
      return res.end(String(open.size));
    }
    open.add(closed);
    void closed.then(() => open.delete(closed));
    const { query: source, variables: variableValues } = JSON.parse(String(body));
    const result = graphqlSync({ schema, source, variableValues, rootValue: { read, write } });
    const { fault, isLate } = faultOf(seed, variableValues.id, count(tries, variableValues.id));
    if (fault) count(faults, fault);
    return reply(res, Buffer.from(JSON.stringify(result)), fault, isLate);
  });
  return { ...server, tries, writes, faults };
}
