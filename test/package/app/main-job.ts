// A user's program: a class as a query, then REST and GraphQL queries composed.
import { BaseQuery, bearer, Executor, Field, GET, metadataOf, ObjectType } from 'snugql';
import { path, PUT, Scalar, Schema, type HttpRequest, type HttpResponse } from 'snugql';

@Scalar({ name: 'DateTime', load: (s: string) => new Date(s), dump: (d: Date) => d.toISOString() })
class DateTime {}

@Scalar({ name: 'URI', load: (s: string) => new URI(s), dump: (u: URI) => u.href })
class URI extends URL {}

@ObjectType('Language')
class Language {
  @Field() name!: string;
}

@ObjectType('Repository')
class Repo {
  @Field() name!: string;
  @Field() createdAt!: Date;
  @Field() url!: URI;
  @Field({ name: 'stargazerCount' }) stars!: number;
  @Field({ args: { limit: 80 } }) shortDescriptionHTML!: string;
  @Field(() => Language) primaryLanguage!: Language | null;
  get popular() {
    return this.stars > 1000;
  }
}

export async function mainJob(api: string) {
  const url = `${api}/graphql`;
  const auth = bearer('let-me-in');
  const executor = new Executor({ url, auth });
  const schema = await Schema.fromUrl(url, { auth, types: [DateTime, URI, Repo] });

  // prettier-ignore
  const query = schema.query(_ => _
    .rateLimit(_ => _.remaining.resetAt)
    .$as('hello').repository({ owner: 'octocat', name: 'hello-world' }, Repo));
  const result = await executor.execute(query);

  abstract class GitHubQuery<T> extends BaseQuery<T> {
    override prepare(request: HttpRequest) {
      return request.withPrefix(api).withHeaders({ Accept: 'application/vnd.github+json' });
    }
    override checkResponse(response: HttpResponse) {
      if (response.status >= 400) throw new Error(`GitHub answered ${response.status}`);
      return response;
    }
  }

  class Follow extends GitHubQuery<boolean> {
    constructor(readonly user: string) {
      super();
    }
    get request() {
      return PUT(path`/user/following/${this.user}`);
    }
    load(response: HttpResponse) {
      return response.status === 204;
    }
  }

  function* starsOf(name: string) {
    const { repository } = yield* schema.query(_ => _.repository({ owner: 'o', name }, Repo));
    const response: HttpResponse = yield GET(`${api}/rate_limit`);
    return [repository?.stars, response.json()];
  }

  return {
    text: String(query),
    result,
    instances: {
      repo: result.hello instanceof Repo,
      createdAt: result.hello?.createdAt instanceof Date,
      url: result.hello?.url instanceof URI,
      language: result.hello?.primaryLanguage instanceof Language,
      rateLimit: result.rateLimit instanceof schema.types.RateLimit,
    },
    popular: result.hello?.popular,
    status: metadataOf(result).response.status,
    followed: await executor.execute(new Follow('octo/cat')),
    stars: await executor.execute(starsOf('hello-world')),
  };
}
