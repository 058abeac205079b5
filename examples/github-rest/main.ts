import { Executor, type Page, type Params, type Query, bearer } from 'snugql/http';
import { NotFound } from './api';
import * as classStyle from './class-style';
import * as functionStyle from './function-style';
import { IssueSet } from './issue-set';
import type { Comment, Issue, Repo } from './models';
import { startGitHubServer } from './server';

/** Both styles offer the same. */
interface RepoQuery extends Query<Repo> {
  issues(params?: Params): Query<Page<Issue[]>>;
  issue(number: number): Query<Issue> & {
    comments(): Query<Page<Comment[]>>;
    addComment(body: string): Query<Comment>;
  };
}

async function main(url: string) {
  const executor = new Executor({ url, auth: bearer('demo') });

  for (const [style, { repo }] of Object.entries({ classStyle, functionStyle })) {
    const hello: RepoQuery = repo('octocat', 'hello-world');
    console.log(`${style}: ${(await executor.execute(hello)).fullName}`);

    const issue = await executor.execute(hello.issue(348));
    const comments = await executor.execute(hello.issue(348).comments());
    console.log(
      `  "${issue.title}" of ${issue.createdAt.getUTCFullYear()} has ${comments.content.length} comments`,
    );

    const added = await executor.execute(hello.issue(348).addComment('Fixed'));
    console.log(`  ${added.user.login} added "${added.body}"`);

    const open = new IssueSet(executor, hello).filter({ state: 'open' }).sortBy('comments', 'asc');
    for await (const { number, title } of open) console.log(`  #${number} ${title}`);

    await executor.execute(hello.issue(1)).catch((error: unknown) => {
      if (!(error instanceof NotFound)) throw error;
      console.log('  #1 does not exist');
    });
  }
}

startGitHubServer().then(server => main(server.url).finally(server.close));
