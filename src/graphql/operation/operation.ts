import { inspect } from '../../core/http/inspect';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import { BaseQuery } from '../../core/query/base-query';
import type { QueryGenerator } from '../../core/query/query';
import type { OperationKind } from '../registry/introspection';
import type { Api } from '../selection/types/api-types';
import type { Untyped } from '../values/untyped';
import { addKey, KEY } from '../values/value-key';
import type { GraphQLErrorEntry } from './errors';
import type { ErrorPolicy, Plan } from './plan';
import { planKey } from './plan-key';
import { toRequest } from './request';
import { loadResponse } from './result';

/** The result of an operation with `errorPolicy: 'all'`. */
export interface PartialResult<Data> {
  /** Null when the errors left no data at all. */
  readonly data: Data | null;
  /** Empty when all went well. */
  readonly errors: readonly GraphQLErrorEntry[];
}

/** What an operation gives under an error policy. */
export type ResultOf<Data, Policy extends ErrorPolicy> = Policy extends 'all'
  ? PartialResult<Data>
  : Data;

/**
 * A checked GraphQL query or mutation. It is an ordinary query, and can run any number of times.
 * `A` is the API's type, with which a hook checks the drafts of a mutation.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars -- inferred, but never makes two types differ
export class Operation<T, A extends Api = Untyped> extends BaseQuery<T> {
  /**
   * A digest that is the same for two operations exactly if they are equal. Use it as a cache key.
   */
  declare readonly key: string;
  readonly #plan: Plan;
  #key: string | undefined;

  /** @internal */
  constructor(plan: Plan) {
    super();
    this.#plan = plan;
    addKey(this);
  }

  /** @internal */
  [KEY](): string {
    return (this.#key ??= planKey(this.#plan));
  }

  /** @internal Keeps Vue from using a proxy, which has no private members. */
  __v_skip(): void {}

  /** @internal */
  get plan(): Plan {
    return this.#plan;
  }

  get kind(): OperationKind {
    return this.#plan.kind;
  }

  /** The text that is sent. It holds no values, so it can be logged, cached and persisted. */
  get document(): string {
    return this.#plan.document;
  }

  /** The values that are sent, as JSON. */
  get variables(): Readonly<Record<string, unknown>> {
    return this.#plan.variables;
  }

  get request(): HttpRequest {
    return toRequest(this.#plan);
  }

  /** Passes every status on, because only the body tells GraphQL errors from other failures. */
  override checkResponse(response: HttpResponse): HttpResponse {
    return response;
  }

  load(response: HttpResponse): T {
    return loadResponse(this.#plan, response) as T;
  }

  override *[Symbol.iterator](): QueryGenerator<T> {
    const response = yield this.prepare(this.request);
    // Jest and Vitest compare iterables by iterating them, in which case there is no response.
    return response === undefined ? response : this.load(this.checkResponse(response));
  }

  /** The parts that are safe to log. */
  toJSON(): { document: string; key: string } {
    return { document: this.document, key: this.key };
  }

  /** @internal */
  [inspect](): string {
    return `Operation ${this.document}`;
  }

  /** Indented GraphQL with the arguments written in place. It shows their values. */
  override toString(): string {
    return this.#plan.print(this.#plan.variables);
  }
}
