import { type Executor, type Pagelike, type Params, type Query, paginated } from 'snugql/http';
import type { Issue } from './models';

interface HasIssues {
  issues(params: Params): Query<Pagelike<Issue[]>>;
}

/** An immutable set of issues, bound to an executor. Nothing is sent until it is iterated. */
export class IssueSet implements AsyncIterable<Issue> {
  constructor(
    private readonly executor: Executor,
    private readonly repo: HasIssues,
    private readonly params: Params = {},
  ) {}

  filter(where: { state: 'open' | 'closed' | 'all' }): IssueSet {
    return this.with(where);
  }

  sortBy(sort: 'created' | 'comments', direction: 'asc' | 'desc' = 'desc'): IssueSet {
    return this.with({ sort, direction });
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Issue> {
    for await (const page of this.executor.execute(paginated(this.repo.issues(this.params)))) {
      yield* page;
    }
  }

  private with(params: Params): IssueSet {
    return new IssueSet(this.executor, this.repo, { ...this.params, ...params });
  }
}
