// The only two ways in which a schema's free text enters a module.
import type { Member } from '../../graphql/registry/introspection';

/** A string literal, in ASCII. */
export function literal(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&').replace(/[^ -~]/g, escapeCodeUnit)}'`;
}

/** The lines of a member's TSDoc comment; none if there is nothing to say. */
export function docComment(member: Member & { defaultValue?: string | null }): string[] {
  const { description, isDeprecated, deprecationReason, defaultValue } = member;
  const text = [
    inert(description),
    defaultValue == null ? '' : `@defaultValue ${inert(defaultValue)}`,
    isDeprecated ? `@deprecated ${inert(deprecationReason)}` : '',
  ];
  const lines = text.flatMap(part => (part ? part.split('\n') : []));
  if (lines.length < 2) return lines.map(line => `/** ${line.trimEnd()} */`);
  return ['/**', ...lines.map(line => ` * ${line}`.trimEnd()), ' */'];
}

function inert(text: unknown): string {
  return (
    String(text ?? '')
      .replace(/\r\n?|[\u2028\u2029\u0085]/g, '\n')
      .trim()
      .replaceAll('*/', '*\\/')
      // tsc finds this tag anywhere in a comment, escaped or not, and drops the declaration.
      .replace(/@(?=internal)/g, '&#64;')
      .replace(/(?<![\w`])@/g, '\\@')
      // Controls, lone surrogates, and marks that make an editor show the code in another order.
      .replace(/(?![\n\t])[\p{Cc}\p{Cs}\u202a-\u202e\u2066-\u2069]/gu, escapeCodeUnit)
  );
}

function escapeCodeUnit(char: string): string {
  return `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`;
}

/** `head {`, the indented lines, and `}`. */
export function block(head: string, lines: readonly string[], tail = ''): string[] {
  if (!lines.length) return [`${head} {}${tail}`];
  return [`${head} {`, ...lines.map(line => `  ${line}`), `}${tail}`];
}

/** A union type; `never` when it is empty. */
export function union(members: readonly string[]): string {
  return members.join(' | ') || 'never';
}
