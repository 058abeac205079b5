import type * as classTransformer from 'class-transformer';

/** class-transformer's function, loaded on first use so that other programs never pay for it. */
export function plainToInstance<T>(cls: new (...args: unknown[]) => T, plain: object): T {
  return (require('class-transformer') as typeof classTransformer).plainToInstance(cls, plain);
}
