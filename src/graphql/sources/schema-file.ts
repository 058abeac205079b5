import { UsageError } from '../../core/http/errors';
import { jsonFault, jsonFaultIndex } from '../../core/http/json-fault';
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
import { findSchemaFiles, readFile, SDL_FILE, writeAtomically } from './file-access';
import { printSDL } from './print-sdl';
import { readIntrospection } from './read-introspection';
import { readSDL, readSDLFiles, type SDLFile } from './read-sdl';

// An anonymous query begins with a brace too, but a name follows it.
const JSON_START = /^\s*(\[|\{(?!\s*[\w#.])|null\s*$)/;

// Matches the start of a keyword, number or escape at the end of text that was cut off.
const LAST_PIECE = /^(t|tr|tru|f|fa|fal|fals|n|nu|nul|[-.]|[eE][+-]?|\\(u[\da-fA-F]{0,3})?)?\s*$/;

/** Reads one file of introspection JSON or any number of SDL, told apart by content. */
export async function readSchemaFiles(
  source: string | URL | readonly (string | URL)[],
  graphql?: object,
): Promise<SchemaDefinition> {
  const given = [source].flat().map(pathOf);
  if (!given.length) throw new UsageError('The list of schema files is empty.');
  const paths = await findSchemaFiles(given);
  const parts: SDLFile[] = [];
  for (const path of paths) {
    const content = await readContent(path);
    if ('text' in content) parts.push({ path, text: content.text });
    else if (paths.length === 1) return readJson(content.json, path);
    else throw new SchemaError(`${path} is JSON, and only SDL can be joined with other files.`);
  }
  const module = graphqlModule(graphql);
  if (parts.length === 1) return readSDL(module, parts[0]!.text, parts[0]!.path);
  return readSDLFiles(module, parts, `The SDL in ${given.join(', ')}`);
}

async function readContent(path: string): Promise<{ json: unknown } | { text: string }> {
  const bytes = await readFile(path);
  const json = files!.parseJson(bytes);
  if (json) return { json };
  const text = decodeFile(bytes, path);
  if (/^HTTP\/\d/.test(text)) {
    throw new SchemaError(`${path} begins with HTTP headers. Save the reply's body alone.`);
  }
  return JSON_START.test(text) ? { json: parseJson(text, path) } : { text };
}

/** Writes SDL to a `.graphql`, `.graphqls`, `.gql` or `.sdl` file, and JSON to any other. */
export async function writeSchemaFile(file: string | URL, registry: Registry): Promise<void> {
  const path = pathOf(file);
  const text = SDL_FILE.test(path)
    ? printSDL(graphqlModule(registry.graphql), registry.definition)
    : JSON.stringify({ __schema: completeDefinition(registry.definition) }, null, 2);
  await writeAtomically(path, `${text}\n`);
}

function readJson(json: unknown, path: string): SchemaDefinition {
  const definition = readIntrospection(json, path);
  // Checked now and not on first use, so that an error can name the file.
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
  } catch {
    // The SyntaxError is dropped because it quotes the file.
    const place = jsonFault(text);
    throw new SchemaError(
      LAST_PIECE.test(text.slice(jsonFaultIndex(text)))
        ? `${path} is cut off: its JSON ends early, ${place}. Save it again.`
        : `${path} is not valid JSON ${place}.`,
    );
  }
}
