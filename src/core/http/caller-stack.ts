import { SnugqlError } from './errors';

/** One error may reach any number of callers, and each adds lines to its stack. */
const MAX_LINES = 50;

/**
 * Appends the current stack to that of a snugql error, which may have been made in a timer or a
 * socket's callback. After an `await`, V8's stack includes the async callers, so nothing has to be
 * captured for a call that succeeds.
 */
export function withCaller<E>(error: E): E {
  if (error instanceof SnugqlError) {
    const lines = error.stack?.split('\n') ?? [];
    const frames = new Error().stack?.split('\n').slice(2) ?? [];
    if (lines.length < MAX_LINES)
      error.stack = [...lines, ...frames.filter(frame => !lines.includes(frame))].join('\n');
  }
  return error;
}

/** For a promise's `catch`, where V8's stack includes the functions that await the promise. */
export function throwWithCaller(error: unknown): never {
  throw withCaller(error);
}
