import { compile } from '../operation/compile';
import type { Binding } from '../operation/prepare';
import type { Registry } from '../registry/registry';
import { refuseSelection } from '../registry/selection-errors';
import { buildTree } from '../selection/build-tree';
import { Selection } from '../selection/selection';
import { Dumper } from '../values/dump';
import { planList } from './list-plan';
import type { CompilePage, ConnectionPlan } from './page-style';
import { checkBy, type PaginateOptions } from './paginate-options';
import { planRelay } from './relay-plan';

/**
 * Checks a selection of a paged list, and works out how to ask for any of its pages.
 *
 * @param prepared The values of the selection's placeholders, if it has any.
 */
export function planConnection(
  registry: Registry,
  build: unknown,
  dotted: string,
  { by, cursor, name, url, errorPolicy }: PaginateOptions = {},
  prepared?: Binding,
): ConnectionPlan {
  const path = String(dotted).split('.');
  const selection = new Selection(buildTree(build, ['query'], registry.maxDepth));
  const compilePage: CompilePage = adjust => {
    const options = { name, url, errorPolicy };
    const compiled =
      prepared?.compile(selection, options, adjust) ??
      compile(new Dumper(registry), 'query', selection, options, adjust);
    if (compiled.plan.isIncremental) {
      refuseSelection('A page comes whole, so it cannot use @defer or @stream', ['query', ...path]);
    }
    return compiled;
  };
  const checked = by == null ? undefined : checkBy(by);
  return !checked || checked.kind === 'cursor'
    ? planRelay(registry, compilePage, path, checked?.argument, cursor)
    : planList(registry, compilePage, path, checked, cursor);
}
