import type { OptionNames } from '../../core/http/unknown-options';
import type { InputDefinition, OperationKind } from '../registry/introspection';
import type { NamedType } from '../registry/named-type';
import type { Registry } from '../registry/registry';
import type { CheckedDirective, CheckedTree } from '../selection/checked-tree';
import type { Reply } from './errors';
import type { CachedLoader } from './loader-cache';

/** `'none'`: any GraphQL error throws. `'all'`: the result is `{ data, errors }`. */
export type ErrorPolicy = 'none' | 'all';

/** Options of one operation. */
export interface OperationOptions<Policy extends ErrorPolicy = ErrorPolicy> {
  /** The operation's name; for a written document, the one to run. */
  readonly name?: string;
  /**
   * How GraphQL errors are handled. With `'none'`, the default, they throw. With `'all'`, the
   * result is `{ data, errors }`.
   *
   * An HTTP error status with no data throws under `'all'` too. If an error left `null` in a
   * non-null field, the `null` moves up to the nearest nullable parent. Such a `null` with no error
   * to explain it is a `LoadError`.
   */
  readonly errorPolicy?: Policy;
  /** The URL to send it to, which overrides the executor's and the schema's. It may be relative. */
  readonly url?: string;
}

export const OPERATION_OPTIONS: OptionNames<OperationOptions> = {
  name: true,
  errorPolicy: true,
  url: true,
};

/** What an operation selects. A store or a manager needs this to normalize the reply. */
export interface Selected {
  readonly registry: Registry;
  readonly root: NamedType;
  readonly tree: CheckedTree;
  /** The directives on the operation itself. */
  readonly directives: readonly CheckedDirective[];
  /** The document's text up to the selection. */
  readonly head: string;
  /** The variables that the document declares. */
  readonly inputs?: readonly InputDefinition[];
  /** The values to use for variables that the plan has no value for. */
  readonly defaults?: Readonly<Record<string, unknown>>;
}

/** All that is needed to send one operation and to read its reply. */
export interface Plan extends OperationOptions {
  readonly kind: OperationKind;
  readonly document: string;
  /** JSON, except that it may hold files and bigints. */
  readonly variables: Readonly<Record<string, unknown>>;
  readonly hasSpecialValues: boolean;
  /** Whether it uses `@defer` or `@stream`, so that the reply may come in parts. */
  readonly isIncremental: boolean;
  /** Set for a repository's write, which no retry may repeat once it may have run. */
  readonly isSentOnce?: boolean;
  readonly defaultUrl?: string;
  /** Without a loader, the data stays plain JSON. */
  readonly loader?: CachedLoader;
  /** Present wherever `loader` is. */
  readonly selected?: Selected;
  /**
   * Renames the aliases that snugql added to the document back to the selected keys, in a reply.
   */
  readonly restoreKeys?: (reply: Reply) => Reply;
  /** The operation for people to read. */
  readonly print: (variables: Plan['variables']) => string;
}
