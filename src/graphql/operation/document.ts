import type { DocumentNode, GraphQLSchema, OperationDefinitionNode, TypeNode } from 'graphql';
import { type GraphQLModule, graphqlModule } from '../registry/graphql-module';
import { graphqlSchemaOf } from '../registry/graphql-schema';
import type { InputDefinition, TypeRef } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { NoSuchArgument, refuseSelection, typedOverflow } from '../registry/selection-errors';
import { CONDITION_AT_ROOT } from '../selection/check';
import { BoundedCache } from '../values/bounded-cache';
import { Dumper } from '../values/dump';
import { isRecord } from '../values/json-value';
import { documentError } from './document-error';
import { documentTree } from './document-tree';
import { loaderFor } from './loader-cache';
import type { OperationOptions, Plan } from './plan';
import { conditionAtRoot } from './subscription-root';

/** A parsed document, which may carry its types as a `TypedDocumentNode` does. */
export interface TypedDocument<Data, Variables> {
  readonly kind: string;
  readonly definitions: readonly unknown[];
  readonly __apiType?: (variables: Variables) => Data;
}

interface Compiled {
  readonly plan: Omit<Plan, 'variables' | 'hasSpecialValues'>;
  readonly inputs: readonly InputDefinition[];
}

const compiled = new BoundedCache<Compiled>();
const texts = new WeakMap<object, string>();

/** Validates a written document, once, and checks and dumps its variables. */
export function planDocument(
  registry: Registry,
  document: string | object,
  variables?: object,
  options?: OperationOptions,
): Plan {
  const { name, errorPolicy, url } = options ?? {};
  if (!isRecord((variables ??= {})))
    refuseSelection('Variables are given as an object, by name', []);
  const graphql = graphqlModule(registry.graphql);
  const text = typeof document === 'string' ? document : textOf(graphql, document);
  const { plan, inputs } = compiled.get(registry, JSON.stringify(name ?? '') + text, () => {
    try {
      return compileDocument(graphql, registry, text, name);
    } catch (error) {
      // graphql-js parses and validates by recursion, before the depth can be checked.
      throw typedOverflow(error);
    }
  });

  const dumper = new Dumper(registry);
  const given = new Map(Object.entries(variables));
  const owner = plan.name ?? 'The operation';
  dumper.checkNames(owner, 'variable', NoSuchArgument, inputs, given, [plan.kind]);
  const entries = inputs
    .filter(input => given.get(input.name) !== undefined)
    .map(({ name, type }) => [name, dumper.dump(given.get(name), type, [plan.kind, name])]);
  dumper.finish();
  const { hasSpecialValues } = dumper;
  return { ...plan, errorPolicy, url, variables: Object.fromEntries(entries), hasSpecialValues };
}

function textOf(graphql: GraphQLModule, document: object): string {
  if ((document as DocumentNode | undefined)?.kind !== 'Document') {
    refuseSelection('A document is GraphQL text, or what graphql-js parses from it', []);
  }
  if (!texts.has(document)) texts.set(document, graphql.print(document as DocumentNode));
  return texts.get(document)!;
}

function compileDocument(
  graphql: GraphQLModule,
  registry: Registry,
  text: string,
  wanted?: string,
): Compiled {
  const schema = graphqlSchemaOf(registry);
  let written: DocumentNode;
  try {
    written = graphql.parse(text);
  } catch (error) {
    throw error instanceof graphql.GraphQLError ? documentError(graphql, [error]) : error;
  }
  // graphql 16 lets such a condition pass, or throws if it has a variable.
  const nodes = conditionAtRoot(written);
  const errors = nodes
    ? [new graphql.GraphQLError(CONDITION_AT_ROOT, { nodes })]
    : graphql.validate(schema, written);
  if (errors.length) throw documentError(graphql, errors, written, registry.sliceAdvice);

  const document = withTypenames(graphql, schema, written);
  const operation = pick(graphql, document, wanted);
  const kind = operation.operation;
  const { isIncremental, ...selected } = documentTree(registry, document, operation);
  const printed = graphql.print(document);
  const ref = (node: TypeNode): TypeRef =>
    'name' in node
      ? { kind: registry.type(node.name.value).kind, name: node.name.value }
      : { kind: node.kind === 'ListType' ? 'LIST' : 'NON_NULL', ofType: ref(node.type) };
  const inputs = (operation.variableDefinitions ?? []).map(({ variable, type, defaultValue }) => ({
    name: variable.name.value,
    type: ref(type),
    defaultValue: defaultValue && graphql.print(defaultValue),
  }));
  return {
    plan: {
      kind,
      name: operation.name?.value,
      document: printed,
      isIncremental,
      defaultUrl: registry.url,
      loader: loaderFor(registry, selected.root, selected.tree),
      selected: { ...selected, head: headOf(graphql, operation), inputs },
      print: () => printed,
    },
    inputs,
  };
}

/** The text of an operation up to its selection. */
function headOf(graphql: GraphQLModule, operation: OperationDefinitionNode): string {
  const selectionSet = { ...operation.selectionSet, selections: [] };
  return `${graphql.print({ ...operation, selectionSet }).trim()} `;
}

function pick(
  graphql: GraphQLModule,
  document: DocumentNode,
  name?: string,
): OperationDefinitionNode {
  const operation = graphql.getOperationAST(document, name);
  if (operation) return operation;
  const names = document.definitions.flatMap(definition =>
    definition.kind === 'OperationDefinition' ? (definition.name?.value ?? '(unnamed)') : [],
  );
  return refuseSelection(
    `The option "name" must pick one of the document's operations: ${names.join(', ')}`,
    [],
  );
}

/** Adds `__typename` to each interface or union field, since it decides which class is loaded. */
function withTypenames(
  graphql: GraphQLModule,
  schema: GraphQLSchema,
  document: DocumentNode,
): DocumentNode {
  const info = new graphql.TypeInfo(schema);
  const typename = { kind: 'Field', name: { kind: 'Name', value: '__typename' } };
  return graphql.visit(
    document,
    graphql.visitWithTypeInfo(info, {
      Field: {
        leave(field) {
          const selections = field.selectionSet?.selections;
          const isThere = selections?.some(
            node =>
              node.kind === 'Field' &&
              (node.alias ?? node.name).value === '__typename' &&
              !node.directives?.length,
          );
          if (isThere || !graphql.isAbstractType(graphql.getNamedType(info.getType()))) return;
          const selectionSet = { ...field.selectionSet, selections: [typename, ...selections!] };
          return { ...field, selectionSet };
        },
      },
    }),
  );
}
