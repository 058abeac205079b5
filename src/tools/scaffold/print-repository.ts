import { block, literal } from '../codegen/source-text';
import type { Choice, Code } from './choice';
import type { Parts } from './choose-parts';
import { leftOut } from './left-out';
import { keyText } from './print-class';
import type { Target } from './target';

export function printRepository({ names }: Target, parts: Parts): string[] {
  const key = parts.key.part;
  const editable = parts.update.part?.editable;
  const refusal = parts.remove.part?.refusal;
  const lines = [
    ...(editable ? editableLines(editable) : []),
    ...(key && key.fields.join() !== 'id' ? [`key: ${keyText(key)},`] : []),
    ...partLines('list', parts.list),
    // With a finder, `findMany` is not needed, so its absence gets no comment.
    ...(key?.finder && !parts.findMany.part ? [] : partLines('findMany', parts.findMany)),
    ...partLines('create', parts.create),
    ...partLines('update', parts.update),
    ...partLines('remove', parts.remove),
    ...(refusal ? block('refusal:', `remove: ${refusal},`.split('\n'), ',') : []),
  ];
  return block(`export const ${names.repository} = defineRepository(${names.cls},`, lines, ');');
}

function editableLines(properties: readonly string[]): string[] {
  const items = properties.map(literal);
  const line = `editable: [${items.join(', ')}],`;
  return line.length <= 98 ? [line] : ['editable: [', ...items.map(item => `  ${item},`), '],'];
}

function partLines(name: string, { part, candidates }: Choice<Code>): string[] {
  if (!part) return leftOut(name, candidates);
  return [...(part.notes ?? []).map(note => `// ${note}`), ...`${name}: ${part.text},`.split('\n')];
}
