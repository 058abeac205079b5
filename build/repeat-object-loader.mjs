// Writes copies of `makeLoad` from src/graphql/results/object-loader.ts, whose header says why. They
// go in a file of their own, so that a program with no large replies never has to parse them.
//
// In a copy the loop is unrolled, and what each round reads of its field is made a constant:
//
//   return source => { while (test) { const { key } = fields[i]; use(key); } };
//
// becomes
//
//   const { key: key0 } = fields[0] ?? {};
//   const { key: key1 } = fields[1] ?? {};
//   return source => { if (test) use(key0); if (test) use(key1); while (test) { ... } };
import { resolve } from 'node:path';
import { Visitor, parseSync, transformSync } from 'rolldown/utils';

const SOURCE = resolve('src/graphql/results/object-loader.ts');
const OUTPUT = 'object-loaders.js';

/** How many loaders in a process can have a copy of their own. */
const COPIES = 24;

/** How many rounds are unrolled. The loop itself loads any further fields. */
const ROUNDS = 16;

/** The only node of this type within `root`. */
function only(type, root) {
  const found = [];
  new Visitor({ [type]: node => found.push(node) }).visit({ type: 'Program', body: [root] });
  if (found.length !== 1) throw new Error(`Expected one ${type} in ${SOURCE}`);
  return found[0];
}

function unrolled(source, makeLoad) {
  const textOf = (first, last = first) => source.slice(first.start, last.end);
  const result = makeLoad.body.body.at(-1);
  const loop = only('WhileStatement', result);
  const [declaration, ...statements] = loop.body.body;
  const names = declaration.declarations[0].id.properties.map(({ key }) => key.name);
  const anyName = new RegExp(`\\b(${names.join('|')})\\b`, 'g');
  const eachRound = write => Array.from({ length: ROUNDS }, (_, n) => `${write(n)}\n`).join('');
  const work = textOf(statements[0], statements.at(-1));
  return (
    source.slice(makeLoad.start, result.start) +
    eachRound(n => `const { ${names.map(name => `${name}: ${name}${n}`)} } = fields[${n}] ?? {};`) +
    source.slice(result.start, loop.start) +
    eachRound(n => `if (${textOf(loop.test)}) { ${work.replace(anyName, `$&${n}`)} }`) +
    source.slice(loop.start, makeLoad.end)
  );
}

export const repeatObjectLoader = {
  name: 'repeat-object-loader',
  resolveId: id => (id === `./${OUTPUT}` ? { id, external: true } : null),
  transform(source, id) {
    if (id !== SOURCE) return null;
    const { body } = parseSync(id, source).program;
    const declared = name => body.find(node => (node.declarations?.[0] ?? node).id?.name === name);

    const copies = `${unrolled(source, declared('makeLoad'))},\n`.repeat(COPIES);
    const { code } = transformSync('copies.cts', `'use strict';\nmodule.exports = [${copies}];`);
    this.emitFile({ type: 'asset', fileName: OUTPUT, source: code });

    const { start, end } = only('ArrayExpression', declared('spareCopies'));
    return `${source.slice(0, start)}require('./${OUTPUT}')${source.slice(end)}`;
  },
};
