import { UsageError } from '../../core/http/errors';
import { isAbsolute } from '../../core/http/url';
import { files } from '../../platform';
import { completeDefinition } from '../registry/complete-definition';
import { checkDefinition } from '../registry/damage';
import { SchemaError } from '../registry/errors';
import { graphqlModule } from '../registry/graphql-module';
import type { SchemaDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { describeValue } from '../values/json-value';
import { decodeFile } from './decode-file';
import { readFile, writeAtomically } from './file-access';
import { modernSDL } from './old-sdl';
import { printSDL } from './print-sdl';
import { readIntrospection } from './read-introspection';
import { readSDL } from './read-sdl';

// An anonymous query begins with a brace too, but a name follows it.
const JSON_START = /^\s*(\[|\{(?!\s*[\w#.])|null\s*$)/;

/** Reads introspection JSON or SDL, told apart by content. */
export async function readSchemaFile(
  file: string | URL,
  graphql?: object,
): Promise<SchemaDefinition> {
  const path = pathOf(file);
  const bytes = await readFile(path);
  const json = files!.parseJson(bytes);
  if (json) return readJson(json, path);
  const text = decodeFile(bytes, path);
  if (/^HTTP\/\d/.test(text)) {
    throw new SchemaError(`${path} begins with HTTP headers. Save the reply's body alone.`);
  }
  if (JSON_START.test(text)) return readJson(parseJson(text, path), path);
  const module = graphqlModule(graphql);
  try {
    return readSDL(module, text, path);
  } catch (error) {
    const modern = modernSDL(module, text);
    if (modern === text) throw error;
    return readSDL(module, modern, path);
  }
}

/** Writes SDL to a `.graphql`, `.graphqls`, `.gql` or `.sdl` file, and JSON to any other. */
export async function writeSchemaFile(file: string | URL, registry: Registry): Promise<void> {
  const path = pathOf(file);
  const text = /\.(graphqls?|gql|sdl)$/i.test(path)
    ? printSDL(graphqlModule(registry.graphql), registry.definition)
    : JSON.stringify({ __schema: completeDefinition(registry.definition) }, null, 2);
  await writeAtomically(path, `${text}\n`);
}

function readJson(json: unknown, path: string): SchemaDefinition {
  const definition = readIntrospection(json, path);
  // Only now can the error name the file.
  for (const type of definition.types) checkDefinition(type, path);
  return definition;
}

function pathOf(file: string | URL): string {
  const path: unknown = (file as URL | undefined)?.href ?? file;
  if (typeof path !== 'string' || !path) {
    const found = path === '' ? 'an empty string' : describeValue(path);
    throw new UsageError(`A schema file is named by a path or a file: URL, not by ${found}.`);
  }
  if (/^file:\/\//i.test(path)) return files!.pathOf(path);
  if (isAbsolute(path) && path[1] !== ':') {
    throw new UsageError('A schema file needs a path. For a server, use Schema.fromUrl.');
  }
  return path;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The SyntaxError is dropped because it quotes the file.
    const { message } = error as Error;
    const position = Number(/at position (\d+)/.exec(message)?.[1]);
    if (position >= text.trimEnd().length || message.includes('end of JSON input')) {
      throw new SchemaError(`${path} is cut off: its JSON ends early. Save it again.`);
    }
    const lines = text.slice(0, position).split(/\r\n?|\n/);
    const place = position ? ` at line ${lines.length}, column ${lines.at(-1)!.length + 1}` : '';
    const [cause] = message.split(/ in JSON| at position|, (?:\.\.\.)?"/);
    throw new SchemaError(`${path} is not valid JSON${place}: ${cause}.`);
  }
}
