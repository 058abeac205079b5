import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import type { RepositoryDefinition } from '../../state/repository/definition';
import type { Signatures, Writer } from '../../state/repository/repository-types';
import type { RepositoryOptions } from '../../state/store/repository-writer';
import { useStore } from './provide-store';

/**
 * Returns the `create`, `update` and `remove` that a definition declares, bound to the provided
 * store. `update` and `remove` are optimistic. Each rejects if the write is not saved.
 *
 * @example
 * ```ts
 * const issues = useRepository(Issues);
 * const rename = (title: string) => issues.update(props.issue, { title }).catch(showError);
 * ```
 */
export function useRepository<T, S extends Signatures, A extends Api = Untyped>(
  definition: RepositoryDefinition<T, S, A>,
  options?: NoInfer<RepositoryOptions<T, S, A>>,
): Writer<T, S> {
  return useStore().repository(definition, options);
}
