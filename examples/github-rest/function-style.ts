import {
  GET,
  type HttpRequest,
  POST,
  Page,
  type Params,
  type Query,
  compose,
  linksOf,
  loadAs,
  mapReturn,
  mapSend,
  mapYield,
  oneYield,
  path,
  related,
  reusable,
} from 'snugql/http';
import { addHeaders, checkResponse } from './api';
import { Comment, Issue, Repo } from './models';

const send = compose(reusable, mapYield(addHeaders), mapSend(checkResponse), oneYield);

const returning = <T extends object>(model: new () => T) =>
  compose(
    mapReturn(response => loadAs(model, response)),
    send,
  );

function listPage<T extends object>(model: new () => T, request: HttpRequest): Query<Page<T[]>> {
  const toPage = mapReturn(response => {
    const { next } = linksOf(response);
    return new Page(loadAs([model], response), next ? listPage(model, GET(next)) : null);
  });
  return toPage(send(() => request)());
}

interface Resource {
  readonly url: string;
}

const comments = (issue: Resource) => listPage(Comment, GET(`${issue.url}/comments`));

const addComment = returning(Comment)((issue: Resource, body: string) =>
  POST(`${issue.url}/comments`, { json: { body } }),
);

const issues = (repo: Resource, params?: Params) =>
  listPage(Issue, GET(`${repo.url}/issues`, { params }));

function issue(repo: Resource, number: number) {
  const url = repo.url + path`/issues/${number}`;
  return Object.assign(returning(Issue)(GET)(url), {
    url,
    comments: related(comments),
    addComment: related(addComment),
  });
}

export function repo(owner: string, name: string) {
  const url = path`/repos/${owner}/${name}`;
  return Object.assign(returning(Repo)(GET)(url), {
    url,
    issue: related(issue),
    issues: related(issues),
  });
}
