import { UsageError } from '../../core/http/errors';
import { DEFAULT_MAX_DEPTH } from '../registry/schema-options';
import { toJson } from '../values/json-value';
import type { OperationOptions, Plan } from './plan';

const STRING_OR_COMMENT = /"""(?:\\"""|[^])*?"""|"[^"\\]*(?:\\.[^"\\]*)*"|#[^\r\n]*/g;

/** The words that open each operation, such as `['query', 'Mine']`, without its directives. */
function operationsIn(code: string): string[][] {
  const heads: string[][] = [];
  let depth = 0;
  let words: string[] = [];
  for (const token of code.match(/[{}()]|(@[\s,]*)?\w+/g) ?? []) {
    if (token === '{' && !depth) {
      if (words[0] !== 'fragment') heads.push(words);
      words = [];
    }
    if (token === '{' || token === '(') depth++;
    else if (token === '}' || token === ')') depth--;
    else if (!depth && token[0] !== '@') words.push(token);
  }
  return heads;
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
  // The text is not parsed, so any that might be a mutation counts as one: it is not retried or
  // sent by GET.
  const otherwise = /\bmutation\b/.test(document) ? 'mutation' : 'query';
  const heads = operationsIn(code);
  // If the document has several operations, the user must name the one to run.
  const name = options?.name ?? (heads[1] ? undefined : heads[0]?.[1]);
  const head = heads.find(words => !name || words[1] === name);
  return {
    ...options,
    name,
    kind: head?.[0] === 'subscription' ? 'subscription' : otherwise,
    document,
    variables: json as Plan['variables'],
    hasSpecialValues,
    isIncremental: /@[\s,]*(defer|stream)\b/.test(code),
    print: () => document,
  };
}
