// A builder is a proxy over one step of an immutable chain. It only records: nested builds are
// run, and mistakes are reported, by `buildTree`, which knows the path.
import { isRecord } from '../values/json-value';
import { type Arguments, type DirectiveNode, TREE, type TreeNode } from './tree';

export interface Step {
  readonly previous?: Step;
  /** Its `selection` is still whatever the user passed. */
  readonly node?: TreeNode<unknown>;
  /** Set by `$as`, for the next field. */
  readonly alias?: unknown;
  /** True until the field is called with arguments or a selection. */
  readonly open?: boolean;
  readonly mistake?: string;
}

type Target = (() => void) & { step: Step };
type Word = (step: Step, ...args: never[]) => Step;

const STEP = Symbol('step');

function add(previous: Step, node: TreeNode<unknown>): Step {
  if (previous.alias === undefined) return { previous, node };
  return { previous, mistake: '$as must be followed by a field' };
}

function field(step: Step, name: string): Step {
  const alias = step.alias as string | undefined;
  const previous = alias === undefined ? step : step.previous;
  return { previous, node: { kind: 'field', name, alias }, open: true };
}

function call(step: Step, first?: unknown, second?: unknown): Step {
  const { previous, node, open } = step;
  if (!open || node?.kind !== 'field') {
    return { previous: step, mistake: 'Only a field can be called, and only once' };
  }
  const isArgs = isRecord(first) && !(TREE in first);
  const hasArgs = second !== undefined || isArgs;
  if (hasArgs && first !== undefined && !isArgs) {
    return { previous: step, mistake: `"${node.name}" takes its arguments first, as an object` };
  }
  const args = hasArgs ? (first as Arguments) : undefined;
  const selection = hasArgs ? second : first;
  return { previous, node: { kind: 'field', name: node.name, alias: node.alias, args, selection } };
}

function fragment(step: Step, selection: unknown, directive?: DirectiveNode): Step {
  const directives = directive && [directive];
  return add(step, { kind: 'fragment', directives, selection: selection ?? null });
}

function directive(step: Step, name: string, args?: Arguments): Step {
  const { previous, node } = step;
  if (!node || node.kind === 'directive') return add(step, { kind: 'directive', name, args });
  return { previous, node: { ...node, directives: [...(node.directives ?? []), { name, args }] } };
}

const WORDS = new Map<string, Word>([
  ['$as', (step, alias) => ({ previous: step, alias: alias ?? '' })],
  ['$field', (step, name, first, second) => call(field(step, name), first, second)],
  ['$on', (step, on, selection) => add(step, { kind: 'fragment', on: on ?? '', selection })],
  ['$use', (step, selection) => fragment(step, selection)],
  ['$include', (step, on, build) => fragment(step, build, { name: 'include', args: { if: on } })],
  ['$skip', (step, on, build) => fragment(step, build, { name: 'skip', args: { if: on } })],
  ['$defer', (step, build) => fragment(step, build, { name: 'defer' })],
  ['$directive', directive],
]);

const HANDLER: ProxyHandler<Target> = {
  get({ step }, key) {
    if (typeof key === 'symbol') {
      if (key === Symbol.toPrimitive) return () => '[builder]';
      return key === STEP ? step : undefined;
    }
    if (key === 'then') return undefined;
    const word = WORDS.get(key);
    return word ? (...args: never[]) => wrap(word(step, ...args)) : wrap(field(step, key));
  },
  apply: ({ step }, _, args: unknown[]) => wrap(call(step, args[0], args[1])),
  set: () => false,
};

function wrap(step: Step): unknown {
  const target = (() => {}) as Target;
  target.step = step;
  return new Proxy(target, HANDLER);
}

export const EMPTY_BUILDER = wrap({});

/** The last step of a builder; nothing for any other value. */
export function stepOf(value: unknown): Step | undefined {
  return typeof value === 'function' ? (value as { [STEP]?: Step })[STEP] : undefined;
}
