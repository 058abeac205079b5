import { encodeComponent } from './url';

/** A text as it is, and as JSON, a URL or a form would quote it. */
function spellings(text: string): string[] {
  const inForm = String(new URLSearchParams({ '': text })).slice(1);
  const inUrl = encodeComponent(text);
  return [text, JSON.stringify(text).slice(1, -1), inUrl, inForm];
}

/** `text` without the strings and numbers that `value` holds at any depth. */
export function redact(text: string, value: unknown): string {
  const seen = new Set<unknown>([value]);
  const secrets = new Set<string>();
  for (const item of seen) {
    if (typeof item === 'number' || typeof item === 'bigint' || item instanceof URL) {
      seen.add(String(item));
    } else if (typeof item === 'string') {
      if (!item || item.length > text.length) continue;
      for (const spelling of spellings(item)) if (text.includes(spelling)) secrets.add(spelling);
    } else if (typeof item === 'object' && item && !ArrayBuffer.isView(item)) {
      const isCollection = item instanceof Set || item instanceof Map;
      for (const inner of isCollection ? item.values() : Object.values(item)) seen.add(inner);
    }
  }
  for (const secret of [...secrets].sort((a, b) => b.length - a.length)) {
    text = text.replaceAll(secret, (match, index: number, whole: string) => {
      // A short value is part of many words, and masking those would give it away.
      const insideWord = /\w/.test((whole[index - 1] ?? '') + (whole[index + match.length] ?? ''));
      return insideWord && secret.length < 6 ? match : '***';
    });
  }
  return text;
}

/** Returns `thrown` as an error, or a masked copy if it might reveal `value`. */
export function redactError(thrown: unknown, value: unknown): Error {
  const details = Object(thrown) as Partial<Error>;
  const { message = typeof thrown === 'object' ? '' : String(thrown), name = 'Error' } = details;
  // JSON.parse quotes a few characters of its input, which no search for the whole would find.
  const text = String(message).replace(/^Unexpected token .* (is not valid JSON)$/s, 'It $1');
  const safe = redact(text, value);
  const isBare =
    !('cause' in details || 'errors' in details) &&
    Object.keys(details).every(key => key === 'name');
  if (safe === message && 'stack' in details && isBare) return thrown as Error;
  return Object.assign(new Error(safe), { name });
}
