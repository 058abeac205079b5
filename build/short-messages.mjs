// Replaces the text of a programmer's mistake with its code, in the production build.
//
// The manual's table is the only list of codes. In a row, the first quoted text is the message, and
// any others are advice that is added to it. Each is found in the source by its words, with `<name>`
// standing for any `${value}`. The message becomes a call of `errorCode`, and advice becomes empty.
// So do calls of `didYouMean` and reads of `sliceAdvice`, which takes their arguments out too.
// A message that is not in the table stays as it is, and a row that matches nothing fails the build.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { RolldownMagicString } from 'rolldown';
import { Visitor, parseSync } from 'rolldown/utils';

const MANUAL = 'docs/error-codes.md';
const HOLE = '\uFFFC';

/** Each text of the manual, with the expression that takes its place. */
function readReplacements() {
  const replacements = new Map();
  const codes = new Set();
  for (const [, code, cell] of readFileSync(MANUAL, 'utf8').matchAll(/^\| (\d+) +\|(.*)\|$/gm)) {
    if (codes.has(code)) throw new Error(`${MANUAL} has the code ${code} twice.`);
    codes.add(code);
    for (const [index, [, quoted]] of [...cell.matchAll(/`([^`]+)`/g)].entries()) {
      const text = wordsOf(quoted.replace(/<(?!script )[a-z ]+>/gi, HOLE));
      const expression = index ? "''" : `errorCode(${code})`;
      if ((replacements.get(text)?.expression ?? expression) !== expression)
        throw new Error(`${MANUAL} has two codes for: ${quoted}`);
      replacements.set(text, { expression, quoted, isUsed: false });
    }
  }
  return replacements;
}

/** Values at the end of a message are suggestions, which the manual need not show. */
const wordsOf = text => text.replace(new RegExp(`[${HOLE}\\s]+$`), '').trimStart();

/** The text of a string, a template, or several of them joined by `+`. */
function textOf(node) {
  if (node.type === 'Literal') return typeof node.value === 'string' ? node.value : undefined;
  if (node.type === 'TemplateLiteral') return node.quasis.map(part => part.value.cooked).join(HOLE);
  if (node.type !== 'BinaryExpression' || node.operator !== '+') return undefined;
  const parts = [node.left, node.right].map(textOf);
  return parts.includes(undefined) ? undefined : parts.join('');
}

const isAdvice = node =>
  node.callee?.name === 'didYouMean' || node.property?.name === 'sliceAdvice';

export function shortMessages() {
  const replacements = readReplacements();
  const helper = JSON.stringify(resolve('src/core/http/error-code.ts'));
  return {
    name: 'short-messages',
    transform(source, id) {
      const edited = new RolldownMagicString(source);
      let editedUpTo = 0;
      const replace = (node, replacement) => {
        if (!replacement || node.start < editedUpTo) return;
        replacement.isUsed = true;
        edited.overwrite(node.start, node.end, replacement.expression);
        editedUpTo = node.end;
      };
      const visitText = node => replace(node, replacements.get(wordsOf(textOf(node) ?? '')));
      const visitAdvice = node => replace(node, isAdvice(node) && { expression: "''" });
      const visitor = {
        Literal: visitText,
        TemplateLiteral: visitText,
        BinaryExpression: visitText,
        CallExpression: visitAdvice,
        MemberExpression: visitAdvice,
      };
      new Visitor(visitor).visit(parseSync(id, source).program);
      return editedUpTo ? `import { errorCode } from ${helper};\n${edited.toString()}` : null;
    },
    writeBundle() {
      const unused = [...replacements.values()].filter(({ isUsed }) => !isUsed);
      if (!unused.length) return;
      const rows = unused.map(({ quoted }) => `\n  ${quoted}`).join('');
      this.error(`No message in src reads as these do in ${MANUAL}. Reword them too:${rows}`);
    },
  };
}
