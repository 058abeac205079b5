import { UsageError } from '../../core/http/errors';
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { toJson } from '../values/json-value';
import type { OperationOptions, Plan } from './plan';

const STRING_OR_COMMENT = /"""(?:\\"""|[^])*?"""|"[^"\\]*(?:\\.[^"\\]*)*"|#[^\r\n]*/g;

/** Whether the operation called `name`, or else the first, is a subscription. */
function isSubscription(code: string, name?: string): boolean {
  let depth = 0;
  let words: string[] = [];
  for (const token of code.match(/[{}()]|@?\w+/g) ?? []) {
    if (token === '{' && !depth) {
      if (words[0] !== 'fragment' && (!name || words[1] === name)) break;
      words = [];
    }
    if (token === '{' || token === '(') depth++;
    else if (token === '}' || token === ')') depth--;
    else if (!depth) words.push(token);
  }
  return words[0] === 'subscription';
}

/** The plan for a document that is sent as it is written. */
export function rawPlan(
  document: string,
  variables: Readonly<Record<string, unknown>> = {},
  options?: OperationOptions,
): Plan {
  if (typeof document !== 'string') throw new UsageError('rawQuery takes GraphQL as text');
  let hasSpecialValues = false;
  const json = toJson(variables, ['variables'], DEFAULT_MAX_DEPTH, special => {
    hasSpecialValues = true;
    return special;
  });
  const code = document.replace(STRING_OR_COMMENT, ' ');
  // The text is not parsed, so whatever might be a mutation is never repeated or sent by GET.
  const otherwise = /\bmutation\b/.test(document) ? 'mutation' : 'query';
  return {
    ...options,
    kind: isSubscription(code, options?.name) ? 'subscription' : otherwise,
    document,
    variables: json as Plan['variables'],
    hasSpecialValues,
    isIncremental: /@[\s,]*(defer|stream)\b/.test(code),
    print: () => document,
  };
}
