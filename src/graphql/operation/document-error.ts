import type { ASTNode, DocumentNode, GraphQLError } from 'graphql';
import type { SnugqlError } from '../../core/http/errors';
import type { GraphQLModule } from '../registry/graphql-module';
import {
  FieldConflict,
  InvalidArgumentType,
  InvalidSelection,
  MissingArgument,
  NoSuchArgument,
  NoSuchField,
  SelectionError,
  SelectionRequired,
  SelectionsNotSupported,
} from '../registry/selection-errors';

// graphql-js gives its errors no codes, so they are mapped to snugql's error classes by wording.
const CAUSES: readonly [RegExp, new (message: string) => SnugqlError][] = [
  [/^Cannot query field|is not defined by type|unknown field/, NoSuchField],
  [/^Unknown argument/, NoSuchArgument],
  [/not provided|include required field/, MissingArgument],
  [/must not have a selection/, SelectionsNotSupported],
  [/must have a selection/, SelectionRequired],
  [/conflict because/, FieldConflict],
  [
    /cannot represent|^Expected value|does not exist in|used in position|OneOf|be non-null/,
    InvalidArgumentType,
  ],
];

const NOT_FOUND =
  /^Cannot query field|is not defined by type|unknown field|^Unknown (argument|type|directive)/;

/** What graphql-js found wrong with a document, as the error that the builder would throw. */
export function documentError(
  graphql: GraphQLModule,
  errors: readonly (Error & Partial<GraphQLError>)[],
  document?: DocumentNode,
  sliceAdvice = '',
): SelectionError {
  const [first, ...others] = errors.map(({ message, locations }) => {
    const at = locations?.[0];
    return at ? `Line ${at.line}, column ${at.column}: ${message}` : message;
  });
  const Cause = CAUSES.find(([wording]) => wording.test(errors[0]!.message))?.[1];
  const cause = new (Cause ?? InvalidSelection)(first!);
  const node = errors[0]!.nodes?.[0];
  const path = document && node ? pathTo(graphql, document, node) : [];
  const lacksName = errors.some(error => NOT_FOUND.test(error.message));
  const message = [first, ...others].join('\n') + (lacksName ? sliceAdvice : '');
  return Object.assign(new SelectionError(cause, path), { message });
}

function pathTo(graphql: GraphQLModule, document: DocumentNode, target: ASTNode): string[] {
  let path: string[] = [];
  graphql.visit(document, {
    enter(node, _key, parent, _path, ancestors) {
      if (node !== target) return undefined;
      path = [...ancestors, parent, node].flatMap(step => keyOf(step as ASTNode | undefined) ?? []);
      return graphql.BREAK;
    },
  });
  return path;
}

function keyOf(node?: ASTNode): string | undefined {
  switch (node?.kind as string) {
    case 'OperationDefinition':
      return (node as { operation: string }).operation;
    case 'Field':
    case 'FragmentDefinition':
    case 'Argument':
    case 'ObjectField': {
      const { alias, name } = node as { alias?: { value: string }; name: { value: string } };
      return (alias ?? name).value;
    }
    default:
      return undefined;
  }
}
