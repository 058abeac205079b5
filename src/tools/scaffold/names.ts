// Compares the names in a schema, whichever of camelCase, PascalCase and snake_case they are in.

const IRREGULAR: ReadonlyMap<string, string> = new Map([
  ['child', 'children'],
  ['criterion', 'criteria'],
  ['datum', 'data'],
  ['index', 'indices'],
  ['person', 'people'],
]);

/** A name without its case and underscores, so that `order_item` equals `OrderItem`. */
export function fold(name: string): string {
  return name.replaceAll('_', '').toLowerCase();
}

/** `SSOProvider` has the words `SSO` and `Provider`. */
export function wordsOf(name: string): string[] {
  return name.match(/[A-Z]+(?![a-z])\d*|[A-Z]?[a-z]+\d*|\d+/g) ?? [];
}

/** The folded suffixes of a name: `requestreview` and `review` for `PullRequestReview`. */
export function endingsOf(name: string): string[] {
  const words = wordsOf(name);
  return words.slice(1).map((_, index) => fold(words.slice(index + 1).join('')));
}

export function pascalCase(name: string): string {
  return name.replace(/(?:^_*|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
}

/** The English plural of a name's last word. */
export function plural(name: string): string {
  const last = wordsOf(name).at(-1) ?? '';
  const irregular = name.endsWith(last) && IRREGULAR.get(last.toLowerCase());
  if (irregular) return name.slice(0, -last.length) + last[0] + irregular.slice(1);
  if (/[^aeiou]y$/.test(name)) return `${name.slice(0, -1)}ies`;
  if (name.endsWith('sis')) return `${name.slice(0, -2)}es`;
  return /(s|x|z|ch|sh)$/.test(name) ? `${name}es` : `${name}s`;
}
