// Speaks both payload formats of incremental delivery: that of 2022, in which each patch has a
// `path`, and that of graphql-js 17, in which it has the `id` of a `pending` entry.
import { HttpError, TransportError } from '../../core/http/errors';
import type { HttpRequest } from '../../core/http/request';
import type { HttpResponse } from '../../core/http/response';
import type { GraphQLErrorEntry, Reply } from '../operation/errors';
import type { Plan } from '../operation/plan';
import { parseBody, toReply, withExactNumbers } from '../operation/reply';
import type { Exactness } from '../values/exact-json';
import { isRecord } from '../values/json-value';
import { Patcher } from './patch';

type Json = Record<string, unknown>;

/** The error for a stream that ended before the server's last payload. */
export function cutShort(request: HttpRequest, response?: HttpResponse): TransportError {
  return new TransportError(request, { code: 'STREAM_CUT_SHORT' }, response);
}

/**
 * Restores the digits that `JSON.parse` rounded, in all of `json`: a patch may hold data anywhere.
 */
function exactly(
  exactness: Exactness,
  json: unknown,
  text: string,
  response: HttpResponse,
): unknown {
  const reply = { data: {}, errors: [] };
  return withExactNumbers(exactness, reply, { data: json }, `{"data":${text}}`, response).data;
}

/** Assembles one reply from its payloads. Adding one takes time in proportion to its own size. */
export class Merge {
  isComplete = false;
  /** It changes in place as payloads are added. */
  reply!: Reply & { errors: GraphQLErrorEntry[] };
  readonly #plan: Plan;
  readonly #pending = new Map<unknown, unknown>();
  #patcher: Patcher | undefined;

  constructor(plan: Plan) {
    this.#plan = plan;
  }

  /** The reply so far, with the response keys as the user selected them. */
  get selected(): Reply {
    return this.#plan.restoreKeys?.(this.reply) ?? this.reply;
  }

  /**
   * Adds the payload that `text` holds, or that `open` finds in it.
   *
   * @returns Whether the reply changed.
   */
  add(text: string, response: HttpResponse, open = (json: unknown) => json): boolean {
    const { loader, variables } = this.#plan;
    const fail = (problem: string): never => {
      throw new HttpError(response.request, response, `a part of the reply ${problem}`);
    };
    const entries = (list: unknown): Json[] =>
      Array.isArray((list ??= [])) && (list as unknown[]).every(isRecord)
        ? (list as Json[])
        : fail('is malformed');

    const json = parseBody(response, text);
    const body = open(json) as Json;
    // Exact numbers are for the loader alone: errors and extensions stay as JSON.parse gives them.
    const exact = loader?.exactness
      ? (open(exactly(loader.exactness, json, text, response)) as Json)
      : body;
    const isFirst = !this.reply;
    if (isFirst) {
      const first = toReply(body, response, variables);
      this.reply = {
        ...first,
        data: first.data && (exact.data as Json),
        errors: [...first.errors],
      };
    } else if (!isRecord(body)) fail('is not an object');

    // Before 2022 a later payload was itself the patch.
    const patchesOf = (from: Json): Json[] =>
      entries(!isFirst && from.path ? [{ ...from, errors: null }] : from.incremental);
    for (const { id, path } of entries(body.pending)) this.#pending.set(id, path);
    const patches = patchesOf(body);
    const completed = entries(body.completed);
    this.isComplete = isFirst ? !body.hasNext : body.hasNext === false;

    let hasChanged = isFirst;
    for (const entry of [...(isFirst ? [] : [body]), ...patches, ...completed]) {
      const { errors, extensions } = toReply({ ...entry, data: {} }, response, variables);
      for (const error of errors) this.reply.errors.push(error);
      if (extensions) {
        this.reply = { ...this.reply, extensions: { ...this.reply.extensions, ...extensions } };
      }
      if (errors.length || extensions) hasChanged = true;
    }

    // Only the 2022 format, which has no `pending`, may have null placeholders for deferred fields.
    this.#patcher ??= new Patcher(this.reply.data, this.#plan, !this.isComplete && !body.pending);
    const patcher = this.#patcher;
    const { applied, placeholders } = patcher;
    if (isFirst) {
      patcher.errors.add(this.reply.errors);
      placeholders?.hide(this.reply.data, []);
    }
    for (const [index, { data, items }] of patchesOf(exact).entries()) {
      const { id, path = this.#pending.get(id), subPath, label, errors } = patches[index]!;
      const steps = subPath ?? [];
      const fits =
        Array.isArray(path) &&
        Array.isArray(steps) &&
        patcher.add({
          path: [...path, ...steps],
          label,
          data,
          items,
          errors: errors ?? body.errors,
        });
      if (!fits) fail('does not fit the parts before it');
    }
    for (const { id } of completed) this.#pending.delete(id);

    if (this.isComplete && placeholders?.restore()) hasChanged = true;
    if (this.isComplete && this.#pending.size && !this.reply.errors.length) {
      fail('ends it, though data is still pending');
    }
    return hasChanged || patcher.applied > applied;
  }
}
