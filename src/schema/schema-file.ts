import { readFile, writeFile } from 'node:fs/promises';
import { SchemaError } from '../registry/errors';
import { graphqlModule } from '../registry/graphql-module';
import { graphqlSchemaOf } from '../registry/graphql-schema';
import type { SchemaDefinition } from '../registry/introspection';
import type { Registry } from '../registry/registry';
import { readIntrospection } from './read-introspection';
import { readSDL } from './read-sdl';

/** Reads introspection JSON or SDL, told apart by content. */
export async function readSchemaFile(file: string | URL): Promise<SchemaDefinition> {
  const source = String(file);
  let text: string;
  try {
    text = new TextDecoder().decode(await readFile(file));
  } catch (cause) {
    throw new SchemaError(`Cannot read ${source}: ${(cause as Error).message}`, { cause });
  }
  if (!/^\s*\{/.test(text)) return readSDL(graphqlModule(undefined), text, source);
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch (cause) {
    throw new SchemaError(`${source} is not valid JSON: ${(cause as Error).message}`, { cause });
  }
  return readIntrospection(json, source);
}

/** Writes SDL to a `.graphql`, `.graphqls`, `.gql` or `.sdl` file, and JSON to any other. */
export async function writeSchemaFile(file: string | URL, registry: Registry): Promise<void> {
  const text = /\.(graphqls?|gql|sdl)$/i.test(String(file))
    ? graphqlModule(registry.graphql).printSchema(graphqlSchemaOf(registry))
    : JSON.stringify({ __schema: registry.definition }, null, 2);
  try {
    await writeFile(file, `${text}\n`);
  } catch (cause) {
    throw new SchemaError(`Cannot write ${String(file)}: ${(cause as Error).message}`, { cause });
  }
}
