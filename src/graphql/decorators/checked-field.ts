import { UsageError } from '../../core/http/errors';
import { type FieldDecorator, fieldDecorator, type FieldOptions } from './field';
import type { FieldDeclaration } from './metadata';

/** `@Type.$field(name?, thunk?, options?)`, which is `@Field` with the type that it was checked on. */
export function checkedField(owner: string, given: readonly unknown[]): FieldDecorator {
  const rest = [...given];
  const take = (kind: string): unknown => (typeof rest[0] === kind ? rest.shift() : undefined);
  const name = take('string') as string | undefined;
  const classes = take('function') as FieldDeclaration['classes'];
  const { name: option, args, ...unknown } = (take('object') ?? {}) as FieldOptions;
  if (rest.some(item => item !== undefined) || Object.keys(unknown).length || (name && option)) {
    throw new UsageError(
      `Write @${owner}.$field('name', () => Class, { args }), of which each part is optional.`,
    );
  }
  return fieldDecorator({ name: name ?? option, args }, classes, owner);
}
