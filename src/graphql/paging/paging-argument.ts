// The argument that selects a page, which may be inside input objects, as in `options.skip`.
//
// A whole input is sent as one variable, so each page changes a copy of that variable's JSON. The
// JSON is already checked, and has the schema's field names whatever class it came from.
import type { Plan } from '../operation/plan';
import type { InputDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { nameOf, nullable } from '../registry/type-ref';
import type { CheckedField } from '../selection/checked-tree';
import type { Arguments, FieldNode } from '../selection/tree';
import { isRecord } from '../values/json-value';
import { Placeholder } from '../values/placeholder';
import { defaultOf } from './default-value';

type Inputs = readonly InputDefinition[];

/** The fields of an input, if it is one object. */
export function fieldsIn(registry: Registry, { type }: InputDefinition): Inputs {
  return nullable(type).ofType ? [] : (registry.type(nameOf(type)).definition.inputFields ?? []);
}

/** Follows a dotted name from a field's arguments. */
export function findArgument(
  registry: Registry,
  args: Inputs | null | undefined,
  dotted: string,
): PagingArgument | undefined {
  const way: InputDefinition[] = [];
  let siblings = args ?? [];
  for (const key of dotted.split('.')) {
    if (way.length) siblings = fieldsIn(registry, way.at(-1)!);
    const input = siblings.find(({ name }) => name === key);
    if (!input) return undefined;
    way.push(input);
  }
  return new PagingArgument(dotted, way.pop()!, way, siblings);
}

export class PagingArgument {
  constructor(
    readonly name: string,
    readonly definition: InputDefinition,
    /** The inputs that contain the argument, outermost first. */
    readonly inputs: Inputs,
    /** The argument itself and those at the same level, such as the page size. */
    readonly siblings: Inputs,
  ) {}

  /** The values of its siblings, in a field's arguments as JSON. */
  read(args: Arguments): Arguments {
    return this.inputs.reduce(inside, args);
  }

  /** A copy of `args` in which the siblings have just these values. */
  write(args: Arguments, values: Arguments, depth = 0): Arguments {
    const input = this.inputs[depth];
    if (!input) return values;
    return { ...args, [input.name]: this.write(inside(args, input), values, depth + 1) };
  }

  /** Adds to `node` the inputs that contain the argument, so that they get a variable. */
  withInputs(node: FieldNode, start?: unknown): FieldNode {
    const fill = (given: unknown, depth: number): unknown => {
      // Leave class instances alone, as their property names may differ. Other values fail a later
      // check.
      if (!isPlain(given)) return given;
      const input = this.inputs[depth];
      const { name, type, defaultValue } = input ?? this.definition;
      const value = given[name];
      if (!input) return { ...given, [name]: value ?? start };
      if (value !== undefined || defaultValue == null)
        return { ...given, [name]: fill(value ?? {}, depth + 1) };
      // Pass null where possible, for which `read` uses the default. The default is already JSON,
      // and might not pass the check that a user's value gets.
      return depth
        ? given
        : { ...given, [name]: type.kind === 'NON_NULL' ? defaultOf(input) : null };
    };
    return { ...node, args: fill({ ...node.args }, 0) as Arguments };
  }

  /**
   * Gives a function from some siblings' values to the variables that send them.
   *
   * @param others Inside an input, the values of the rest, if not those that were given.
   */
  variablesIn(field: CheckedField, others?: Arguments): (values: Arguments) => Plan['variables'] {
    const args = valuesOf(field);
    const variableOf = (name: string): string =>
      field.args.find(arg => arg.name === name)!.variable!;
    const outer = this.inputs[0]?.name;
    return values => {
      const entries = Object.entries(values);
      if (!outer)
        return Object.fromEntries(entries.map(([name, value]) => [variableOf(name), value]));
      const all = { ...(others ?? this.read(args)), ...values };
      for (const [name, value] of entries) if (value === null) delete all[name];
      return { [variableOf(outer)]: this.write(args, all)[outer] };
    };
  }
}

/** A field's arguments as JSON. */
export function valuesOf({ args }: CheckedField): Arguments {
  return Object.fromEntries(args.map(({ name, value }) => [name, value]));
}

// The value of an input, or else its default. Sending an input replaces its whole default, so a
// filter or a size in that default has to be copied.
function inside(args: Arguments, input: InputDefinition): Arguments {
  const given = args[input.name];
  return ((given instanceof Placeholder ? {} : given) ?? defaultOf(input) ?? {}) as Arguments;
}

function isPlain(value: unknown): value is Arguments {
  const prototype: unknown = isRecord(value) && Object.getPrototypeOf(value);
  return prototype === null || (!!prototype && !Object.getPrototypeOf(prototype));
}
