import { UsageError } from './errors';

/**
 * The error for code that failed to load. It is not a `TransportError`, since a retry would not
 * help.
 */
export function cannotLoad(what: string, cause: unknown, advice = ''): UsageError {
  // A browser names the script's whole URL, and Node adds a line for each module that asked.
  const reason = String((cause as Error | undefined)?.message ?? cause)
    .split('\n')[0]!
    .replace(/\w+:\/\/\S*\/|\?\S+|\.$/g, '');
  return new UsageError(`Cannot load ${what}: ${reason}${advice && `. ${advice}`}`, { cause });
}

/** Gives the package that `load` requires. */
export function loaded<T>(name: string, load: () => T): T {
  try {
    return load();
  } catch (cause) {
    throw cannotLoad(name, cause, `If it is missing, run npm install ${name}`);
  }
}

/**
 * Reports a failed `import()` of a part of snugql, which a bundler may have put in a file of its
 * own.
 */
export function partMissing(cause: unknown): never {
  throw cannotLoad('a part of snugql', cause);
}
