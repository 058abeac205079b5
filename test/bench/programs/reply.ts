// Milliseconds to read one large reply that has arrived as bytes.
import { plainToInstance } from 'class-transformer';
import { defineScalar, EntityManager, Executor, HttpResponse } from 'snugql';
import { interleave } from '../samples';
import { ISSUES_QUERY, issuesReply } from './api';
import { Issue, makeSchema } from './classes';
import { issuesOn, JSON_TYPE, loadIssues, nodesOf, parseIssues, schema, timer } from './issues';
import { peers } from './peers';
import { program } from './program';
import { TransformedIssue } from './transformed';

program<{ issues: number; rounds: number; warmUps: number }>(({ issues, rounds, warmUps }) => {
  const bytes = new TextEncoder().encode(issuesReply(issues));
  const response = new HttpResponse(200, bytes, JSON_TYPE);
  const parse = () => parseIssues(new TextDecoder().decode(bytes));
  const oneWay = makeSchema(defineScalar('DateTime', { load: (text: string) => new Date(text) }));
  const executor = new Executor({
    url: 'http://127.0.0.1/',
    client: { send: async () => response },
  });
  const result = issuesOn().load(response);
  const stored = schema.serialize(result);
  const revive = (text: string) => nodesOf(schema.deserialize(text, { classes: [Issue] }));
  const answer = async () => new Response(bytes, { headers: JSON_TYPE });
  const others = Object.entries(peers('http://127.0.0.1/', ISSUES_QUERY, answer));
  // Three in a row, so that each pays for most of its own garbage.
  const ours = (read: () => any) => timer(read, issues, Issue, 3);
  return interleave(
    {
      snugql: ours(() => loadIssues(response)),
      'snugql, a scalar with no dump': ours(() => loadIssues(response, oneWay)),
      'em.execute': ours(() =>
        new EntityManager(schema, executor).execute(issuesOn()).then(nodesOf),
      ),
      async serialize() {
        const start = performance.now();
        const texts = [1, 2, 3].map(() => schema.serialize(result));
        const time = (performance.now() - start) / 3;
        if (texts.some(text => text !== stored)) throw new Error('serialize gave a wrong answer');
        return time;
      },
      deserialize: ours(() => revive(stored)),
      'Decoding and JSON.parse': timer(parse, issues, undefined, 3),
      'class-transformer': timer(
        () => plainToInstance(TransformedIssue, parse()),
        issues,
        TransformedIssue,
      ),
      ...Object.fromEntries(
        others.map(([peer, ask]) => [
          peer,
          timer(() => ask({}).then(nodesOf), issues, undefined, 3),
        ]),
      ),
    },
    rounds,
    warmUps,
  );
});
