// Finds the query texts that a function can build, such as a part of a repository, without real
// arguments.
//
// An argument's value never changes a text, but leaving the argument out does. So the function is
// called with stand-ins, and then again with each stand-in that it read set to undefined. Whenever
// that gives a new text or reads a new stand-in, one more is left out. If there may still be other
// texts, the reason is reported to the user as a `doubt`.
import { nameOf } from '../../graphql/registry/type-ref';
import { ArgumentChecker } from '../../graphql/selection/check-arguments';
import { Dumper } from '../../graphql/values/dump';
import { plansOf, type Sent } from './sent-plans';
import { MOST_ARGUMENTS, whilePatched, withoutVariables } from './stand-ins';

export interface Probed {
  readonly sent: readonly Sent[];
  /** Why there may be other texts. */
  readonly doubt?: string | undefined;
}

interface Run {
  readonly sent: Sent[];
  /** The paths of the stand-ins that the function was given or has read, such as `1.title`. */
  readonly paths: Set<string>;
  /** Whether the function listed a stand-in's keys, other than to spread it into a variable. */
  readonly hasListed: boolean;
}

const MOST_TEXTS = 16;
const MOST_RUNS = 2000;

/** The only key of a stand-in, so a spread of one can be followed. */
const SPREAD = Symbol('spread');

// Matches comparisons in source code. A stand-in equals nothing, so only one branch would be seen.
const COMPARISON =
  /[=!]=(?!=?\s*(?:undefined|void 0|null)\b)|(?<!=)[<>]|\b(?:switch|instanceof)\b|\.(?:includes|has|startsWith|endsWith|test)\(/;

class Unlistable extends Error {}

/** @param size How many items each stand-in has, and what it is as a number or a text. */
function run(build: (...args: never[]) => unknown, absent: readonly string[], size = 1): Run {
  const paths = new Set<string>();
  const standIns = new WeakSet<object>();
  let [hasListed, isAbsorbed] = [false, false];

  function standIn(path: string, target: object = () => {}): unknown {
    paths.add(path);
    if (absent.includes(path)) return undefined;
    const made: object = new Proxy(target, {
      apply: () => made,
      ownKeys: () => ((hasListed = true), [SPREAD]),
      getOwnPropertyDescriptor: (_, key) =>
        key === SPREAD ? { value: true, enumerable: true, configurable: true } : undefined,
      get(_, key): unknown {
        if (key === SPREAD) return true;
        if (key === Symbol.toPrimitive) return () => String(size);
        if (key === Symbol.iterator) return () => Array<unknown>(size).fill(made).values();
        return typeof key === 'string' && key !== 'then' ? standIn(`${path}.${key}`) : undefined;
      },
    });
    standIns.add(made);
    return made;
  }

  const isSpread = (value: unknown): boolean => !!(Object(value) as { [SPREAD]?: true })[SPREAD];
  const { dump } = Dumper.prototype;
  const lenient: ThisType<Dumper> & Partial<Dumper> = {
    dump(input, ref, ...rest) {
      isAbsorbed ||=
        this.bound instanceof Map || (isSpread(input) && !standIns.has(input as object));
      try {
        if (!standIns.has(input as object)) return dump.call(this, input, ref, ...rest);
      } catch {
        // The input contains a stand-in. Its value does not affect the text, so any will do.
      }
      return this.registry.type(nameOf(ref)).isLeaf ? 1 : {};
    },
    finish() {},
  };
  const check = ArgumentChecker.prototype.arguments;
  const strict: ThisType<ArgumentChecker> & Partial<ArgumentChecker> = {
    arguments(owner, definitions, given, path) {
      if (!isSpread(given)) return check.call(this, owner, definitions, given, path);
      throw new Unlistable(`each choice of the arguments of ${owner} is another text`);
    },
  };

  const args = Array.from({ length: MOST_ARGUMENTS }, (_, i) => standIn(String(i), {}));
  const sent = whilePatched(ArgumentChecker.prototype, strict, () =>
    whilePatched(Dumper.prototype, lenient, () => plansOf(build(...(args as never[])), true)),
  );
  if (!sent) throw new Unlistable('it gives no operation');
  return { sent, paths, hasListed: hasListed && !isAbsorbed };
}

const textsOf = ({ sent }: Run): string => sent.map(({ plan }) => plan.document).join('\n');

function probe(build: (...args: never[]) => unknown, source: string): Probed {
  const first = run(build, []);
  if (textsOf(run(build, [], 2)) !== textsOf(first))
    throw new Unlistable('its text depends on the values that it is given');

  const runs = new Map([[textsOf(first), first]]);
  const seen = new Set<string>();
  const choices = new Map<string, string[]>([['', []]]);
  let { hasListed } = first;
  for (const absent of choices.values()) {
    let next: Run;
    try {
      next = run(build, absent);
    } catch (error) {
      if (error instanceof Unlistable) throw error;
      // The function needs that value.
      continue;
    }
    runs.set(textsOf(next), next);
    hasListed ||= next.hasListed;
    if (runs.size > MOST_TEXTS || choices.size > MOST_RUNS)
      throw new Unlistable('it has too many texts, one for each choice of what is left out');
    const sight = `${textsOf(next)}${[...next.paths].join()}`;
    // Always go on after one omission: in `a ?? b`, only leaving out both shows something new.
    if (seen.has(sight) && absent.length > 1) continue;
    seen.add(sight);
    for (const path of next.paths) {
      const more = [...new Set([...absent, path])].sort();
      if (!choices.has(more.join())) choices.set(more.join(), more);
    }
  }
  const sent = [...runs.values()].flatMap(one => one.sent);
  if (hasListed) return { sent, doubt: 'it reads the keys of what it is given' };
  return { sent, doubt: COMPARISON.test(source) ? 'it compares values' : undefined };
}

/** @param source The function's code. */
export function probeTexts(build: (...args: never[]) => unknown, source: string): Probed {
  try {
    return withoutVariables(() => probe(build, source));
  } catch (error) {
    const { message } = Object(error) as Partial<Error>;
    const isPlain = error instanceof Unlistable;
    return {
      sent: [],
      doubt: isPlain ? message : `it cannot be built without real arguments (${message})`,
    };
  }
}
