// Checks the selections that the manager and the store make for themselves.
import type { NamedType } from '../../graphql/registry/named-type';
import { Checker } from '../../graphql/selection/check';
import type { Tree } from '../../graphql/selection/tree';
import { Dumper } from '../../graphql/values/dump';
import { bind } from './bind';
import type { Position, Shapes } from './shapes';

/** An argument that is JSON already. */
export class Dumped {
  constructor(readonly json: unknown) {}
}

export class DumpedDumper extends Dumper {
  override dump(...[input, ref, path, depth]: Parameters<Dumper['dump']>): unknown {
    return input instanceof Dumped
      ? this.json(input.json, path)
      : super.dump(input, ref, path, depth);
  }
}

/** Checks a selection on one object, outside any operation, and returns its position. */
export function positionOf(
  shapes: Shapes,
  type: NamedType,
  nodes: Tree,
  name = type.name,
): Position {
  const { registry } = shapes;
  const checker = new Checker(new DumpedDumper(registry));
  const tree = checker.object(type, nodes, [name]);
  const variables = Object.fromEntries(checker.arguments.variables.all.map(v => [v.name, v.value]));
  return shapes.top(
    type,
    bind({ registry, root: type, tree, directives: [], head: '' }, variables),
  );
}
