import { type Class, declarationOf } from '../../graphql/decorators/metadata';
import { positionOf } from './check-selection';
import { typeOfClass } from './given-key';
import type { Position, Shapes } from './shapes';

const positions = new WeakMap<Shapes, WeakMap<Class, Position>>();

/** The position for everything that a class selects. */
export function positionOfClass(shapes: Shapes, cls: Class): Position {
  const known = positions.get(shapes) ?? new WeakMap<Class, Position>();
  positions.set(shapes, known);
  if (!known.has(cls)) {
    const type = typeOfClass(shapes.registry, cls);
    const on = declarationOf(cls) ? cls : type.name;
    known.set(cls, positionOf(shapes, type, [{ kind: 'fragment', on }]));
  }
  return known.get(cls)!;
}
