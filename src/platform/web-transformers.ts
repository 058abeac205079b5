// Only the package's bare name is imported: a path into it may lead to another build than the
// app's.
import { Exclude, Expose, plainToClass, Transform, Type } from 'class-transformer';
import type { ClassTransformer } from './class-transformer';

export function transformers(): ClassTransformer[] {
  return [{ plainToClass, Transform, Type, Expose, Exclude }];
}

export function transformDecorators(): ClassTransformer['Transform'][] {
  return [Transform];
}
