import type { OperationKind } from '../registry/introspection';
import type { Reply } from './errors';
import type { CachedLoader } from './loader-cache';

/** `'none'`: any GraphQL error throws. `'all'`: the result is `{ data, errors }`. */
export type ErrorPolicy = 'none' | 'all';

/** Options of one operation. */
export interface OperationOptions<Policy extends ErrorPolicy = ErrorPolicy> {
  /** The operation's name; for a written document, the one to run. */
  readonly name?: string;
  /** What GraphQL errors do. Defaults to `'none'`, with which they throw. */
  readonly errorPolicy?: Policy;
  /** Where to send it, whatever the executor and the schema say. It may be relative. */
  readonly url?: string;
}

/** All that is needed to send one operation and to read its reply. */
export interface Plan extends OperationOptions {
  readonly kind: OperationKind;
  readonly document: string;
  /** As JSON, but for files and bigints. */
  readonly variables: Readonly<Record<string, unknown>>;
  readonly hasSpecialValues: boolean;
  /** Whether it uses `@defer` or `@stream`, so that the reply may come in parts. */
  readonly isIncremental: boolean;
  readonly defaultUrl?: string;
  /** Without one the data stays plain JSON. */
  readonly loader?: CachedLoader;
  /** Takes out of a reply the aliases that the document has and the selection has not. */
  readonly restoreKeys?: (reply: Reply) => Reply;
  /** The operation for people to read. */
  readonly print: (variables: Plan['variables']) => string;
}
