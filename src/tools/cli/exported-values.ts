import { entriesOf } from './find-classes';

/** Each value among a module's exports, in lists and records too, with its dotted name. */
export function exportedValues(exports: unknown): Map<unknown, string> {
  const names = new Map<unknown, string>([[exports, '']]);
  for (const [value, name] of names) {
    for (const [key, inner] of entriesOf(value)) {
      // A CommonJS module's exports also appear under `default` and `module.exports`.
      const isWrapper = !name && /^(default|module\.exports)$/.test(key) && entriesOf(inner).length;
      if (!names.has(inner)) names.set(inner, isWrapper ? '' : name ? `${name}.${key}` : key);
    }
  }
  return names;
}
