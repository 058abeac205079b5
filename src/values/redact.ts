/** `text` without the strings and long numbers that `value` holds at any depth. */
export function redact(text: string, value: unknown): string {
  const seen = new Set<unknown>([value]);
  const secrets: string[] = [];
  for (const item of seen) {
    if (typeof item === 'string') secrets.push(item, JSON.stringify(item).slice(1, -1));
    else if (typeof item === 'number' || typeof item === 'bigint') {
      if (String(item).length > 3) secrets.push(String(item));
    } else if (item instanceof URL) seen.add(item.href);
    else if (typeof item === 'object' && item && !ArrayBuffer.isView(item)) {
      for (const inner of item instanceof Set ? item : Object.values(item)) seen.add(inner);
    }
  }
  // Anything shorter hides nothing, and would match in every sentence.
  const present = secrets.filter(secret => secret.length > 2 && text.includes(secret));
  for (const secret of present.sort((a, b) => b.length - a.length)) {
    text = text.replaceAll(secret, (match, index: number, whole: string) => {
      const insideWord = /\w/.test((whole[index - 1] ?? '') + (whole[index + match.length] ?? ''));
      return insideWord && secret.length < 6 ? match : '***';
    });
  }
  return text;
}

/** What was thrown about `value`, or a stand-in for it if it might show that value. */
export function redactError(thrown: unknown, value: unknown): Error {
  const { message = String(thrown), name = 'Error' } = Object(thrown) as Partial<Error>;
  const safe = redact(String(message), value);
  const details = Object(thrown) as object;
  const isBare = !('cause' in details) && Object.keys(details).every(key => key === 'name');
  if (safe === message && 'stack' in details && isBare) return thrown as Error;
  return Object.assign(new Error(safe), { name });
}
