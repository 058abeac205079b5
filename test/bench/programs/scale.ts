// The time to load a reply and the memory that its result holds, at one size and at ten times that.
import { interleave } from '../samples';
import { issuesReply } from './api';
import { Issue } from './classes';
import { checkIssues, decoded, loadIssues, timeIssues } from './issues';
import { program, retained } from './program';

function atSize(count: number) {
  const response = decoded(Buffer.from(issuesReply(count)).toString());
  return {
    time: () => timeIssues(() => loadIssues(response), count, Issue),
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
  const [large, small] = [atSize(issues * 10), atSize(issues)];
  return {
    time: await interleave({ large: large.time, small: small.time }, rounds, 2),
    memory: await interleave({ large: large.memory, small: small.memory }, 3),
  };
});
