import {
  type BaseQuery,
  type Connection,
  type DataOf,
  GraphQLQuery,
  type HttpRequest,
  type HttpResponse,
  type Operation,
  type Query,
  type QueryGenerator,
  type Schema,
  type Subscription,
  compose,
  execute,
  executeSync,
  mapReturn,
  mapSend,
  mapYield,
  prefixAdder,
} from '../../../../src/index';
import { fixture, mockClient } from 'snugql/testing';

type Same<A, B> =
  (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function is<Expected>(): <Actual>(
  value: Actual,
  ...wrong: Same<Actual, Expected> extends true ? [] : [never]
) => void;

type Data = { count: number };
declare const count: Operation<Data>;
declare const counts: Subscription<Data>;
declare const nodes: Connection<Data>;

abstract class Api extends GraphQLQuery {
  override prepare(request: HttpRequest) {
    return request.withPrefix('/api');
  }
}
class Whole extends Api {
  readonly operation = count;
}
class Count extends Api {
  get operation() {
    return count;
  }
  override extract(data: DataOf<Count>) {
    return data.count;
  }
}
class Text extends Api {
  readonly operation = count;
  override extract(data: Data) {
    return String(data.count);
  }
}
class Own extends Api {
  readonly operation = count;
  override extract(data: DataOf<this>) {
    return data.count + 1;
  }
}
export class Misread extends Api {
  readonly operation = count;
  // @ts-expect-error The operation has no such data.
  override extract(data: { name: string }) {
    return data.name;
  }
}
// @ts-expect-error It has no operation.
export class Empty extends Api {}
// @ts-expect-error Nor has this.
export class AlsoEmpty extends GraphQLQuery<Data> {}

is<Promise<Data>>()(execute(new Whole()));
is<number>()(executeSync(new Count()));
is<string>()(executeSync(new Text()));
is<number>()(executeSync(new Own()));
export function* both(): QueryGenerator<number> {
  return (yield* new Whole()).count + (yield* new Count());
}
// @ts-expect-error Nothing extracts a number.
export const wrong: Query<number> = new Whole();

// The declared form may be generic, and is a type too.
export abstract class Declared<D, T> extends GraphQLQuery<D, T> {
  override load(response: HttpResponse): T {
    return super.load(response);
  }
}
export const asBase = (query: GraphQLQuery<Data, number>): BaseQuery<number> => query;
export const operationOf = (value: unknown) =>
  value instanceof GraphQLQuery && value.operation.document;
export const narrowed = (value: unknown) => value instanceof Count && is<Count>()(value);

class Events extends Api {
  readonly operation = counts;
  override extract(data: DataOf<Events>) {
    return data.count;
  }
}
class Nodes extends Api {
  readonly operation = nodes;
}
const underApi = mapYield(prefixAdder('/api'));
const toText = mapReturn((data: Data) => String(data.count));

export async function loops() {
  for await (const n of execute(new Events())) is<number>()(n);
  for await (const node of execute(new Nodes())) is<Data>()(node);
  for (const node of executeSync(new Nodes())) is<Data>()(node);
  is<string | null>()(execute(new Nodes()).cursor);
  for await (const n of execute(underApi(new Events()))) is<number>()(n);
  for await (const event of execute(underApi(counts))) is<Data>()(event);
  for await (const text of execute(toText(underApi(counts)))) is<string>()(text);
  for await (const text of execute(compose(toText, underApi)(nodes))) is<string>()(text);
  for (const node of executeSync(underApi((_owner: string) => nodes)('a'))) is<Data>()(node);
  for await (const event of execute(underApi(() => counts)())) is<Data>()(event);
  is<Promise<string>>()(execute(toText(count)));
}
// @ts-expect-error A page must stay a response.
mapSend(response => response.json<Data>())(nodes);
// @ts-expect-error A node is not text.
mapReturn((text: string) => text.length)(nodes);

declare const schema: Schema;
declare class Repo {
  stars: number;
  createdAt: Date;
  owner: { login: string; id: string } | null;
  label(): string;
}
is<Repo>()(fixture(schema, Repo, { stars: 1, createdAt: new Date(), owner: { login: 'a' } }));
// @ts-expect-error It is a number.
fixture(schema, Repo, { stars: '1' });
// @ts-expect-error There is no such property.
fixture(schema, Repo, { owner: { name: 'a' } });
mockClient(schema, { overrides: { Query: { repo: ({ name }, index) => ({ name, index }) } } });
