import { UsageError } from './errors';
import { encodeComponent } from './url';

/**
 * A template tag that keeps each value inside its own path segment.
 *
 * @throws UsageError for a value that is missing, empty, `.` or `..`.
 * @example
 * ```ts
 * path`/users/${'a/b'}`; // '/users/a%2Fb'
 * ```
 */
export function path(
  literals: TemplateStringsArray,
  ...values: readonly (string | number | bigint | boolean)[]
): string {
  if (!Array.isArray(literals)) throw new UsageError('path is a template tag: path`/a/${b}`');
  return (literals as readonly string[]).reduce((url, literal, index) => {
    const value = String(values[index - 1] ?? '');
    // Escaping cannot help: URL parsers resolve %2E%2E as they do "..".
    if (/^\.{0,2}$/.test(value) && !url.includes('?')) {
      throw new UsageError(`Value ${index} of a path is missing, empty, "." or ".."`);
    }
    return url + encodeComponent(value) + literal;
  });
}
