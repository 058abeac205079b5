import { BigIntScalar, execute, URLScalar } from 'snugql';
import { Blob, createSchema, IssueState, Repository } from './github';

class Repo extends Repository {
  get popular() {
    return this.stargazerCount > 1000;
  }
}

export class Card extends Repository.$select(_ => _.name.createdAt.owner(_ => _.login)) {
  get heading() {
    return `${this.owner.login}/${this.name} (${this.createdAt.getUTCFullYear()})`;
  }
}

export async function main(url: string) {
  const schema = createSchema({ url, types: [Repo, BigIntScalar, URLScalar.named('URI')] });
  const query = schema.query(_ =>
    _.repository({ owner: 'octocat', name: 'hello' }, _ =>
      _.stargazerCount.createdAt.url
        .object({ expression: 'HEAD:README.md' }, _ => _.$on(Blob, _ => _.text))
        .issues({ first: 1, states: IssueState.CLOSED }, _ => _.nodes(_ => _.state.fullDatabaseId)),
    ),
  );
  const repo = (await execute(query)).repository!;
  return {
    popular: repo.popular,
    year: repo.createdAt.getUTCFullYear(),
    host: repo.url.host,
    readme: repo.object instanceof Blob && repo.object.text,
    issues: repo.issues.nodes,
    isRepo: repo instanceof Repo,
  };
}
