import {
  BaseQuery,
  GET,
  type HttpRequest,
  type HttpResponse,
  POST,
  Page,
  type Params,
  linksOf,
  loadAs,
  path,
  related,
} from 'snugql/http';
import { addHeaders, checkResponse } from './api';
import { Comment, Issue, Repo } from './models';

abstract class GitHubQuery<T> extends BaseQuery<T> {
  override prepare = addHeaders;
  override checkResponse = checkResponse;
}

class ListPage<T extends object> extends GitHubQuery<Page<T[]>> {
  constructor(
    readonly model: new () => T,
    readonly request: HttpRequest,
  ) {
    super();
  }
  load(response: HttpResponse): Page<T[]> {
    const { next } = linksOf(response);
    return new Page(
      loadAs([this.model], response),
      next ? new ListPage(this.model, GET(next)) : null,
    );
  }
}

class Comments extends ListPage<Comment> {
  constructor(issue: IssueQuery) {
    super(Comment, GET(`${issue.request.url}/comments`));
  }
}

class AddComment extends GitHubQuery<Comment> {
  constructor(
    readonly issue: IssueQuery,
    readonly body: string,
  ) {
    super();
  }
  get request() {
    return POST(`${this.issue.request.url}/comments`, { json: { body: this.body } });
  }
  load(response: HttpResponse) {
    return loadAs(Comment, response);
  }
}

class IssueQuery extends GitHubQuery<Issue> {
  readonly comments = related(Comments);
  readonly addComment = related(AddComment);

  constructor(
    readonly repo: RepoQuery,
    readonly number: number,
  ) {
    super();
  }
  get request() {
    return GET(this.repo.request.url + path`/issues/${this.number}`);
  }
  load(response: HttpResponse) {
    return loadAs(Issue, response);
  }
}

class Issues extends ListPage<Issue> {
  constructor(repo: RepoQuery, params?: Params) {
    super(Issue, GET(`${repo.request.url}/issues`, { params }));
  }
}

class RepoQuery extends GitHubQuery<Repo> {
  readonly issue = related(IssueQuery);
  readonly issues = related(Issues);

  constructor(
    readonly owner: string,
    readonly name: string,
  ) {
    super();
  }
  get request() {
    return GET(path`/repos/${this.owner}/${this.name}`);
  }
  load(response: HttpResponse) {
    return loadAs(Repo, response);
  }
}

export const repo = (owner: string, name: string) => new RepoQuery(owner, name);
