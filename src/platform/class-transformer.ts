import type * as library from 'class-transformer';

/** What we use of one copy of class-transformer. Every version from 0.2 on has these. */
export type ClassTransformer = Pick<
  typeof library,
  'plainToClass' | 'Transform' | 'Type' | 'Expose' | 'Exclude'
>;
