// Parses a document's text to find its deferred fields, since `rawQuery` has no selection tree.
import type { Plan } from '../operation/plan';

const TOKEN = /"""(?:\\"""|[^])*?"""|"[^"\\]*(?:\\.[^"\\]*)*"|#[^\r\n]*|\.{3}|\w+|[{}():@$]/g;

interface Selected {
  /** Absent for a fragment. */
  key?: string;
  spread?: string;
  /** The arguments of each directive. */
  directives: Map<string, Map<string, unknown>>;
  children: Selected[];
}

/** Everything that is selected under one response key. */
export interface OutlineField {
  /** The labels of the deferred fragments that select this field. One with no label has `''`. */
  readonly labels: unknown[];
  /** For each of those fragments, the keys that it selects unconditionally. */
  readonly fragments: string[][];
  /** Whether it is also selected outside them. */
  isEager: boolean;
  readonly children: Selected[];
  outline?: Outline;
}

/** The fields of one object, whatever its type. */
export interface Outline {
  readonly fields: ReadonlyMap<unknown, OutlineField>;
  at(key: unknown): Outline | undefined;
}

export function outlineOf({ document, name, variables }: Plan): Outline {
  const tokens = (document.match(TOKEN) ?? []).filter(token => token[0] !== '#').reverse();
  const take = (token: string): boolean => tokens.at(-1) === token && !!tokens.pop();
  const isBefore = (end: string): boolean => tokens.length > 0 && !take(end);

  function readArguments(): Map<string, unknown> {
    const values = new Map<string, unknown>();
    if (!take('(')) return values;
    while (isBefore(')')) {
      // Variables may have directives, which have arguments.
      if (tokens.at(-1) === '(') readArguments();
      else if (tokens.at(-2) !== ':') tokens.pop();
      else {
        const [, key] = tokens.splice(-2);
        const word = tokens.at(-1) ?? '';
        const literal = word !== 'false' && word.slice(1, -1);
        values.set(key!, take('$') ? variables[tokens.pop()!] : literal);
      }
    }
    return values;
  }

  function readSelections(): Selected[] {
    const selections: Selected[] = [];
    while (isBefore('}')) {
      const node: Selected = { directives: new Map(), children: [] };
      if (!take('...')) {
        node.key = tokens.pop();
        if (take(':')) tokens.pop();
        readArguments();
      } else if (take('on')) tokens.pop();
      else if (/^\w/.test(tokens.at(-1) ?? '')) node.spread = tokens.pop();
      while (take('@')) node.directives.set(tokens.pop()!, readArguments());
      if (take('{')) node.children = readSelections();
      selections.push(node);
    }
    return selections;
  }

  const fragments = new Map<unknown, Selected[]>();
  let operation: Selected[] | undefined;
  while (tokens.length) {
    const words: unknown[] = [];
    while (isBefore('{')) words.push(tokens.at(-1) === '(' ? readArguments() : tokens.pop());
    const selections = readSelections();
    if (words[0] === 'fragment') fragments.set(words[1], selections);
    else if (!operation || words[1] === name) operation = selections;
  }

  function gather(selections: Selected[]): Outline {
    const fields = new Map<unknown, OutlineField>();
    const seen = new Set<string>();
    const visit = (nodes: Selected[], label?: unknown): void => {
      const sure = nodes.flatMap(({ key, directives }) => (key && !directives.size ? key : []));
      for (const { key, spread, directives, children } of nodes) {
        if (directives.get('skip')?.get('if') || directives.get('include')?.get('if') === false) {
          continue;
        }
        if (!key) {
          const defer = directives.get('defer');
          const defers = defer && defer.get('if') !== false;
          const inner = label ?? (defers ? (defer.get('label') ?? '') : undefined);
          const visiting = JSON.stringify([spread, inner]);
          if (spread && seen.has(visiting)) continue;
          seen.add(visiting);
          visit(fragments.get(spread) ?? children, inner);
          continue;
        }
        const field = fields.get(key) ?? {
          labels: [],
          fragments: [],
          isEager: false,
          children: [],
        };
        fields.set(key, field);
        field.children.push(...children);
        if (label === undefined) field.isEager = true;
        else {
          field.labels.push(label);
          field.fragments.push(sure);
        }
      }
    };
    visit(selections);
    return {
      fields,
      at(key) {
        const field = fields.get(key);
        return field?.children.length ? (field.outline ??= gather(field.children)) : undefined;
      },
    };
  }
  return gather(operation ?? []);
}
