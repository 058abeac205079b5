// Milliseconds to read one large reply that has already arrived.
import { plainToInstance } from 'class-transformer';
import { HttpResponse } from 'snugql';
import { interleave } from '../samples';
import { ISSUES_QUERY, issuesReply } from './api';
import { Issue } from './classes';
import { JSON_TYPE, decoded, loadIssues, nodesOf, parseIssues, timer } from './issues';
import { peers } from './peers';
import { program } from './program';
import { TransformedIssue } from './transformed';

program<{ issues: number; rounds: number; warmUps: number }>(({ issues, rounds, warmUps }) => {
  const bytes = new TextEncoder().encode(issuesReply(issues));
  const text = new TextDecoder().decode(bytes);
  const [asText, asBytes] = [decoded(text), new HttpResponse(200, bytes, JSON_TYPE)];
  const parse = () => parseIssues(text);
  function parseWithDates() {
    const nodes = parse();
    for (const node of nodes) node.createdAt = new Date(node.createdAt);
    return nodes;
  }
  const answer = async () => new Response(bytes, { headers: JSON_TYPE });
  const others = Object.entries(peers('http://127.0.0.1/', ISSUES_QUERY, answer));
  return interleave(
    {
      snugql: timer(() => loadIssues(asText), issues, Issue),
      'JSON.parse': timer(parse, issues),
      'JSON.parse and new Date': timer(parseWithDates, issues, Object),
      'class-transformer': timer(
        () => plainToInstance(TransformedIssue, parse()),
        issues,
        TransformedIssue,
      ),
      'snugql, from bytes': timer(() => loadIssues(asBytes), issues, Issue),
      ...Object.fromEntries(
        others.map(([peer, ask]) => [
          `${peer}, from bytes`,
          timer(() => ask({}).then(nodesOf), issues),
        ]),
      ),
    },
    rounds,
    warmUps,
  );
});
