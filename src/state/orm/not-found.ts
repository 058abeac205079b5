// The errors by which a finder says only that there is no such object.
import type { GraphQLErrorEntry } from '../../graphql/operation/errors';
import { definitionsOf } from '../repository/class-repositories';
import type { EntityType } from './entity-type';

/** Whether an error has `NOT_FOUND` as its `type`, as on GitHub, or as its `extensions.code`. */
export function isNotFound({ type, extensions }: GraphQLErrorEntry): boolean {
  return type === 'NOT_FOUND' || extensions?.code === 'NOT_FOUND';
}

/** Whether the `isNotFound` part of one of the class's repositories recognizes the error. */
export function isDeclaredNotFound(error: GraphQLErrorEntry, { cls }: EntityType): boolean {
  return !!definitionsOf(cls)?.some(({ parts }) => parts.isNotFound?.(error));
}
