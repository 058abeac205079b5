import type { Token } from 'graphql';
import type { GraphQLModule } from '../registry/graphql-module';

const KEYWORD = /^(type|interface|union|enum|input|scalar|schema|directive|extend)$/;

/**
 * Rewrites two forms that servers printed before the 2018 specification, and that graphql-js no
 * longer parses: `implements A, B` and an empty `{}`. Every token keeps its line and column.
 */
export function modernSDL(graphql: GraphQLModule, sdl: string): string {
  const lexer = new graphql.Lexer(new graphql.Source(sdl));
  const edits: [at: number, character: string][] = [];
  let depth = 0;
  let inInterfaces = false;
  try {
    for (let token = lexer.advance(); token.kind !== '<EOF>'; token = lexer.advance()) {
      const last: Token = lexer.lastToken;
      if (token.kind === '{' || token.kind === '(') depth++;
      if (token.kind === '}' || token.kind === ')') depth--;
      if (!depth && token.kind === '}' && last.kind === '{') {
        edits.push([last.start, ' '], [token.start, ' ']);
      }
      if (depth || token.kind !== 'Name' || KEYWORD.test(token.value)) {
        inInterfaces &&= token.kind === '&';
      } else if (token.value === 'implements') inInterfaces = true;
      else if (inInterfaces && last.kind === 'Name' && last.value !== 'implements') {
        if (/[, ]/.test(sdl[last.end]!)) edits.push([last.end, '&']);
      }
    }
  } catch {
    // The parser meets the same fault, and reports it.
  }
  let text = '';
  for (const [at, character] of edits) text += sdl.slice(text.length, at) + character;
  return text + sdl.slice(text.length);
}
