import { UsageError } from './errors';
import { encodeComponent } from './url';
import { type TextValue, textOf } from './value-text';

/**
 * A template tag that keeps each value inside its own path segment.
 *
 * @throws UsageError for a value that is missing, empty, `.` or `..`, or has no form as text.
 * @example
 * ```ts
 * path`/users/${'a/b'}`; // '/users/a%2Fb'
 * ```
 */
export function path(literals: TemplateStringsArray, ...values: readonly TextValue[]): string {
  if (!Array.isArray(literals)) throw new UsageError('path is a template tag: path`/a/${b}`');
  return (literals as readonly string[]).reduce((url, literal, index) => {
    const value = textOf(values[index - 1] ?? '', `Value ${index} of a path`);
    // Escaping cannot help: URL parsers resolve %2E%2E as they do "..".
    if (/^\.{0,2}$/.test(value) && !url.includes('?')) {
      throw new UsageError(`Value ${index} of a path is missing, empty, "." or ".."`);
    }
    return url + encodeComponent(value) + literal;
  });
}
