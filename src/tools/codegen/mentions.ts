// Finds the schema names that a program's text mentions. The text is not parsed, so any language
// works. It errs towards too many: an extra word costs a few bytes, but a missing one causes an
// error.

export interface Mentions {
  /** Every word that could be a GraphQL name, and `$field` and `$with`. */
  readonly words: ReadonlySet<string>;
  /** The words that may be a generated class used as a selection, which selects all its leaves. */
  readonly bare: ReadonlySet<string>;
  /** Each adjacent pair of words in a quoted, dotted name, such as `'options.skip'`. */
  readonly dotted: ReadonlySet<string>;
  readonly hasDecorator: boolean;
}

/** An `@` before a name, unless it starts a package's name in quotes. */
const DECORATOR = /(?<![\w'"`])@[A-Za-z_$(]/;

// The places in which a class, or its name, only says which type is meant.
const ONLY_NAMING = new RegExp(
  [
    /\bimport\s*(?:type\s*)?\{(?:(?!\bas\b)[\w\s,$])*\}/,
    /\b\w+\s*\.\$(?:select|field)\b/,
    /\binstanceof\s+[\w.]+/,
    /\$on\(\s*['"]?[\w.]+['"]?\s*,/,
    /\b(?:Object|Interface)Type\(\s*['"]\w+/,
  ]
    .map(pattern => pattern.source)
    .join('|'),
  'g',
);

export function mentionsIn(texts: Iterable<string>): Mentions {
  const [words, bare, dotted] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let hasDecorator = false;
  for (const text of texts) {
    addWords(words, text);
    for (const method of ['$field', '$with']) if (text.includes(method)) words.add(method);
    hasDecorator ||= DECORATOR.test(text);
    addWords(bare, text.replace(ONLY_NAMING, ' '));
    for (const [name] of text.matchAll(/(?<=['"`])\w+(?:\.\w+)+(?=['"`])/g))
      name.split('.').reduce((outer, inner) => (dotted.add(`${outer}.${inner}`), inner));
  }
  return { words, bare, dotted, hasDecorator };
}

function addWords(words: Set<string>, text: string): void {
  // In a string, a document's field may follow an escape: '{\nviewer'.
  for (const word of text.match(/(?:\\[nrt])?\w+/g) ?? []) {
    if (word[0] === '\\') words.add(word.slice(1)).add(word.slice(2));
    else words.add(word);
  }
}
