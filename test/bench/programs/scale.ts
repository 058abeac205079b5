// The time to load a reply and the memory that its result holds, at one size and at ten times that.
import { interleave } from '../samples';
import { issuesReply } from './api';
import { Issue } from './classes';
import { checkIssues, decoded, loadIssues, parseIssues, timer } from './issues';
import { program, retained } from './program';

function atSize(count: number, times: number) {
  const text = Buffer.from(issuesReply(count)).toString();
  const response = decoded(text);
  return {
    time: timer(() => loadIssues(response), count, Issue, times),
    parse: timer(() => parseIssues(text), count, undefined, times),
    async memory() {
      const before = await retained();
      const nodes = loadIssues(response);
      const held = (await retained()) - before;
      checkIssues(nodes, count, Issue);
      return held;
    },
  };
}

program<{ issues: number; rounds: number }>(async ({ issues, rounds }) => {
  // Ten small replies against one large, as a single small one would end before any collection.
  const [large, small] = [atSize(issues * 10, 1), atSize(issues, 10)];
  return {
    time: await interleave({ large: large.time, small: small.time }, rounds, 1),
    parse: await interleave({ large: large.parse, small: small.parse }, rounds, 1),
    memory: await interleave({ large: large.memory, small: small.memory }, 3),
  };
});
