// Random selections on any schema, as plain data that can be given to snugql and to graphql-js.
import fc from 'fast-check';
import {
  getNamedType,
  type GraphQLCompositeType,
  type GraphQLInputType,
  type GraphQLSchema,
  isAbstractType,
  isCompositeType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isRequiredArgument,
  isUnionType,
} from 'graphql';

export interface Step {
  on?: string;
  name?: string;
  alias?: string;
  args?: Record<string, unknown>;
  include?: boolean;
  steps?: Step[];
}

const ANY_STRING = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.string({ unit: fc.constantFrom('"', '\\', '\n', '\0', '$', '{', '\ud800', '\u2028') }),
);
// JSON has no negative zero.
const ANY_FLOAT = fc.double({ noNaN: true, noDefaultInfinity: true }).map(n => n + 0);
const JUNK = [null, 'NOT_A_VALUE', 1.5, 2 ** 31, true, [], [null], { nope: 1 }, {}];

/** Makes selections and arguments, with a mistake at each choice by the chance `mistakes`. */
export class RandomOperations {
  constructor(
    readonly schema: GraphQLSchema,
    readonly draw: fc.GeneratorValue,
    readonly mistakes: number,
  ) {}

  chance(p: number) {
    return this.draw(unit) < p;
  }

  pick<T>(items: readonly T[]): T {
    return items[Math.floor(this.draw(unit) * items.length)];
  }

  steps(type: GraphQLCompositeType, depth: number): Step[] {
    const steps = Array.from({ length: this.pick([1, 2, 3]) }, () => this.step(type, depth));
    // The same field again, with another selection: it must merge, or conflict.
    const [{ name, alias, args, steps: nested }] = steps;
    if (name && this.chance(0.2)) {
      const inner = nested && getNamedType(fieldsOf(type)[name]?.type);
      const again = isCompositeType(inner) ? this.steps(inner, depth - 1) : nested;
      steps.push({ name, alias, args: structuredClone(args), steps: again });
    }
    return steps;
  }

  step(type: GraphQLCompositeType, depth: number): Step {
    if (depth > 0 && this.chance(isAbstractType(type) ? 0.6 : 0.1)) {
      const near = isAbstractType(type)
        ? this.schema.getPossibleTypes(type)
        : [type, ...type.getInterfaces()];
      const all = Object.values(this.schema.getTypeMap()).filter(isCompositeType);
      const on = this.pick(this.chance(this.mistakes) || !near.length ? all : near);
      return {
        on: on.name,
        include: this.chance(0.2) || undefined,
        steps: this.steps(on, depth - 1),
      };
    }
    if (this.chance(this.mistakes)) return { name: 'noSuchField' };
    const fields = Object.values(fieldsOf(type)).filter(
      field => depth > 0 || !isCompositeType(getNamedType(field.type)),
    );
    if (!fields.length) return { name: '__typename' };
    const field = this.pick(fields);
    const inner = getNamedType(field.type);
    let steps = isCompositeType(inner) ? this.steps(inner, depth - 1) : undefined;
    if (this.chance(this.mistakes)) steps = steps ? undefined : [{ name: '__typename' }];
    const alias = this.chance(0.15) ? this.pick(['a', 'b']) : undefined;
    return { name: field.name, alias, args: this.fields(field.args, 3), steps };
  }

  fields(inputs: readonly any[], depth: number): Record<string, unknown> {
    const given = inputs.filter(input =>
      isRequiredArgument(input) ? !this.chance(this.mistakes) : depth > 0 && this.chance(0.4),
    );
    const entries = given.map(input => [input.name, this.value(input.type, depth - 1)]);
    if (inputs.length && this.chance(this.mistakes)) entries.push(['noSuchInput', 1]);
    return Object.fromEntries(entries);
  }

  value(type: GraphQLInputType, depth: number, nullable = true): unknown {
    if (isNonNullType(type)) return this.value(type.ofType, depth, false);
    if (this.chance(this.mistakes)) return this.pick(JUNK);
    if (nullable && this.chance(0.1)) return null;
    if (isListType(type)) {
      return Array.from({ length: this.pick([0, 1, 2]) }, () => this.value(type.ofType, depth - 1));
    }
    if (isEnumType(type)) return this.pick(type.getValues()).name;
    if (isInputObjectType(type)) {
      const inputs = Object.values(type.getFields());
      if (!type.isOneOf || this.chance(this.mistakes)) return this.fields(inputs, depth);
      const input = this.pick(inputs);
      return { [input.name]: this.value(input.type, depth - 1, false) };
    }
    if (type.name === 'Int') return this.draw(fc.integer);
    if (type.name === 'Boolean') return this.draw(fc.boolean);
    return type.name === 'Float' ? this.draw(anyFloat) : this.draw(anyString);
  }
}

const unit = () => fc.noBias(fc.nat(2 ** 30 - 1)).map(n => n / 2 ** 30);
const anyFloat = () => ANY_FLOAT;
const anyString = () => ANY_STRING;

function fieldsOf(type: GraphQLCompositeType) {
  return isUnionType(type) ? {} : type.getFields();
}

/** The steps as a snugql build function. */
export function toBuild(steps: Step[]) {
  return start =>
    steps.reduce((_, { on, name, alias, args, include, steps }) => {
      const build = steps && toBuild(steps);
      if (!on) return (alias ? _.$as(alias) : _)[name](args, build);
      return include ? _.$include(true, _ => _.$on(on, build)) : _.$on(on, build);
    }, start);
}

/** The steps as a document with variables, written without snugql. */
export function toDocument(schema: GraphQLSchema, kind: 'query' | 'mutation', steps: Step[]) {
  const names = new Map<string, string>();
  const declarations: string[] = [];
  const variables = {};
  const variable = (type: GraphQLInputType, value: unknown) => {
    const key = `${type} ${JSON.stringify(value)}`;
    if (!names.has(key)) {
      const name = `v${names.size}`;
      names.set(key, name);
      declarations.push(`$${name}: ${type}`);
      variables[name] = value;
    }
    return `$${names.get(key)}`;
  };
  const write = (type, steps: Step[]): string => {
    const lines = steps.map(({ on, name, alias, args = {}, include, steps }) => {
      if (on)
        return `... on ${on} ${include ? '@include(if: true)' : ''} ${write(schema.getType(on), steps)}`;
      const field = isCompositeType(type) ? fieldsOf(type)[name] : undefined;
      const list = Object.entries(args).map(([key, value]) => {
        const arg = field?.args.find(arg => arg.name === key);
        return `${key}: ${arg ? variable(arg.type, value) : 1}`;
      });
      const nested = steps ? write(getNamedType(field?.type), steps) : '';
      return `${alias ?? name}: ${name}${list.length ? `(${list})` : ''} ${nested}`;
    });
    return `{ ${lines.join(' ')} }`;
  };
  const body = write(kind === 'query' ? schema.getQueryType() : schema.getMutationType(), steps);
  return { text: `${kind}${declarations.length ? `(${declarations})` : ''} ${body}`, variables };
}
