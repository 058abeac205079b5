// The same 50 five-level queries on GitHub's schema, written for snugql and for genql.
import {
  getNamedType,
  getNullableType,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  isAbstractType,
  isLeafType,
  isListType,
  isRequiredArgument,
} from 'graphql';

type AnyField = GraphQLField<unknown, unknown>;

export const QUERIES = 50;
const LEVELS = 5;
const ROOTS = [
  ['repository', "{ owner: 'octocat', name: 'hello' }"],
  ['user', "{ login: 'octocat' }"],
  ['organization', "{ login: 'github' }"],
  ['viewer', ''],
  ['search', "{ query: 'graphql', type: 'ISSUE', first: 10 }"],
] as const;

/** One object field, and what is selected of it. */
interface Level {
  field: AnyField;
  args: string;
  /** The member that a fragment names, if the field's type is abstract. */
  on?: string;
  leaves: string[];
  next?: Level;
}

/** Two programs that build each query and read a string from its deepest level. */
export function programs(schema: GraphQLSchema): { snugql: string; genql: string } {
  let seed = 1;
  const shuffled = <T>(items: readonly T[]): T[] =>
    items
      .map(item => ({ item, rank: (seed = (seed * 48271) % 0x7fffffff) }))
      .sort((a, b) => a.rank - b.rank)
      .map(({ item }) => item);

  function walk(field: AnyField, args: string, depth: number): Level | undefined {
    const named = getNamedType(field.type);
    const on = isAbstractType(named) ? shuffled(schema.getPossibleTypes(named))[0] : undefined;
    const all = Object.values((on ?? (named as GraphQLObjectType)).getFields());
    const fields = shuffled(all.filter(({ args }) => !args.some(isRequiredArgument)));
    const isLeaf = ({ type }: AnyField): boolean => isLeafType(getNamedType(type));
    // genql cannot select some leaves without their optional arguments.
    const leaves = fields.filter(candidate => isLeaf(candidate) && !candidate.args.length);
    const level = (chosen: AnyField[], next?: Level): Level => {
      const names = new Set(chosen.map(({ name }) => name));
      return { field, args, on: on?.name, leaves: [...names].slice(0, 3), next };
    };
    if (depth === LEVELS) {
      const text = leaves.find(({ type }) => /^String!?$/.test(String(type)));
      return text && level([text, ...leaves]);
    }
    for (const inner of fields.filter(candidate => !isLeaf(candidate))) {
      const pages = inner.args.some(({ name }) => name === 'first');
      const next = walk(inner, pages ? '{ first: 10 }' : '', depth + 1);
      if (next) return level(leaves, next);
    }
    return undefined;
  }

  const snugql = [
    "import { execute } from 'snugql';",
    "import { createSchema } from './github';",
    'const schema = createSchema();',
  ];
  const genql = ["import { createClient } from './genql';", 'const client = createClient();'];
  for (let i = 0; i < QUERIES; i++) {
    const [name, args] = ROOTS[i % ROOTS.length]!;
    let root: Level | undefined;
    while (!root) root = walk(schema.getQueryType()!.getFields()[name]!, args, 1);
    const wrap = (call: string): string =>
      `export async function q${i}(): Promise<string | null | undefined> {\n  const v0 = await ${call};\n${read(root, 1)}}`;
    snugql.push(wrap(`execute(schema.query(_ => _${asBuilder(root)}))`));
    genql.push(wrap(`client.query({ ${asObject(root)} })`));
  }
  return { snugql: snugql.join('\n'), genql: genql.join('\n') };
}

function asBuilder({ field, args, on, leaves, next }: Level): string {
  const own = `_ => _${leaves.map(leaf => `.${leaf}`).join('')}${next ? asBuilder(next) : ''}`;
  return `.${field.name}(${args && `${args}, `}${on ? `_ => _.$on('${on}', ${own})` : own})`;
}

function asObject({ field, args, on, leaves, next }: Level): string {
  const own = [...leaves.map(leaf => `${leaf}: true`), ...(next ? [asObject(next)] : [])];
  const inner = on
    ? ['__typename: true', `on_${on}: { __typename: true, ${own.join(', ')} }`]
    : own;
  return `${field.name}: { ${[...(args ? [`__args: ${args}`] : []), ...inner].join(', ')} }`;
}

function read({ field, on, leaves, next }: Level, depth: number): string {
  const value = `v${depth}`;
  const item = isListType(getNullableType(field.type)) ? '?.[0]' : '';
  return (
    `  const ${value} = v${depth - 1}?.${field.name}${item};\n` +
    (on ? `  if (${value}?.__typename !== '${on}') return;\n` : '') +
    (next ? read(next, depth + 1) : `  return ${value}?.${leaves[0]};\n`)
  );
}
