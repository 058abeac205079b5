import { execute } from '../../core/executor/execute';
import { redactUrl } from '../../core/http/url';
import type { ExecuteOptions } from '../../core/query/execute-options';
import { ErrorResponse } from '../operation/errors';
import { Operation } from '../operation/operation';
import { rawPlan } from '../operation/raw-plan';
import { checkDefinition, TOO_DEEP } from '../registry/damage';
import { SchemaError } from '../registry/errors';
import type { SchemaDefinition } from '../registry/introspection';
import { isRecord } from '../values/json-value';
import {
  ALL_FEATURES,
  FEATURE_QUERY,
  type Features,
  introspectionQuery,
  offered,
} from './introspection-query';
import { type Refusal, refusalOf, withoutRefused } from './introspection-refusal';
import { readIntrospection } from './read-introspection';

// Servers set their depth limits to admit the usual query, which fits [[[Type!]!]!]!.
const USUAL_DEPTH = 7;
const SHALLOWER = [5, 3];
const DEEPER = [9, 33];

const USE_A_FILE = 'Get the schema as a file, and load it with Schema.fromPath.';

type Data = Record<string, unknown>;

/** Asks the server at `options.url` for as much of its schema as it can tell. */
export async function fetchIntrospection(options: ExecuteOptions): Promise<SchemaDefinition> {
  const server = `The server at ${redactUrl(String(options.url))}`;
  const shallower = [...SHALLOWER];
  const deeper = [...DEEPER];
  let features = ALL_FEATURES;
  let depth = USUAL_DEPTH;
  let hasProbed = false;
  let limit: Refusal | undefined;
  let truncation: SchemaError | undefined;

  const limited = ({ error }: Refusal): SchemaError =>
    new SchemaError(
      `${server} limits the depth or cost of queries, so introspection cannot read its whole ` +
        `schema (${error.message}). ${USE_A_FILE}`,
      { cause: error },
    );

  for (;;) {
    const answer = await ask(introspectionQuery(features, depth), options);
    if ('data' in answer) {
      if (answer.data.__schema === null) {
        throw new SchemaError(`${server} has introspection turned off. ${USE_A_FILE}`);
      }
      const source = `The schema of ${redactUrl(String(options.url))}`;
      try {
        const definition = readIntrospection(answer.data, source);
        for (const type of definition.types) checkDefinition(type, source);
        return definition;
      } catch (error) {
        if (!(error instanceof SchemaError && error.message.includes(TOO_DEEP))) throw error;
        if (limit) throw limited(limit);
        if (!deeper.length) throw new SchemaError(`${error.message} ${USE_A_FILE}`);
        truncation = error;
        depth = deeper.shift()!;
      }
    } else if (answer.reason === 'off') {
      const { error } = answer;
      const problem = `${server} has introspection turned off (${error.message}).`;
      throw new SchemaError(`${problem} ${USE_A_FILE}`, { cause: error });
    } else if (answer.reason === 'limit') {
      if (truncation || !shallower.length) throw limited(answer);
      limit = answer;
      depth = shallower.shift()!;
    } else {
      let fewer = hasProbed ? features : await probe(features, answer, options);
      hasProbed = true;
      if (fewer.length === features.length) fewer = withoutRefused(features, answer);
      if (fewer.length === features.length) throw answer.error;
      features = fewer;
    }
  }
}

/** The features that the server says it has; all of them if it will not say. */
async function probe(features: Features, why: Refusal, options: ExecuteOptions): Promise<Features> {
  const answer = await ask(FEATURE_QUERY, options);
  if ('data' in answer) return offered(features, answer.data);
  // The probe uses no new feature, so if it gets the same error, the server's age is not the cause.
  if (answer.text === why.text) throw why.error;
  return features;
}

async function ask(query: string, options: ExecuteOptions): Promise<{ data: Data } | Refusal> {
  try {
    // Not `rawQuery`, whose code for subscriptions and `@defer` esbuild would then put in every page.
    return { data: await execute(new Operation<Data>(rawPlan(query)), options) };
  } catch (error) {
    // graphql-js 16 cannot print an object as a custom scalar's default, and sends all the rest.
    const lacksOnlyDefaults =
      error instanceof ErrorResponse &&
      isRecord(error.data?.__schema) &&
      error.errors.every(({ path }) => Array.isArray(path) && path.at(-1) === 'defaultValue');
    return lacksOnlyDefaults ? { data: error.data! } : refusalOf(error);
  }
}
