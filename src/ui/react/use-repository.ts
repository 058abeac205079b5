import { useMemo } from 'react';
import type { Api } from '../../graphql/selection/types/api-types';
import type { Untyped } from '../../graphql/values/untyped';
import type { RepositoryDefinition } from '../../state/repository/definition';
import type { Signatures, Writer } from '../../state/repository/repository-types';
import { reloadingWriter } from '../../state/store/reloading-writer';
import type { RepositoryOptions } from '../../state/store/repository-writer';
import { useLatest } from './use-latest';
import { useScope } from './scope';

/**
 * Returns the `create`, `update` and `remove` that a definition declares, bound to the provider's
 * store. `update` and `remove` are optimistic. Each function is the same on every render, and
 * rejects if the write is not saved.
 *
 * @example
 * ```ts
 * const issues = useRepository(Issues);
 * const rename = (title: string) => issues.update(issue, { title }).catch(showError);
 * ```
 */
export function useRepository<T, S extends Signatures, A extends Api = Untyped>(
  definition: RepositoryDefinition<T, S, A>,
  options?: NoInfer<RepositoryOptions<T, S, A>>,
): Writer<T, S> {
  const { store } = useScope('useRepository');
  const latest = useLatest(options);
  return useMemo(
    () => reloadingWriter(store, definition, () => latest.current) as Writer<T, S>,
    [store, definition],
  );
}
