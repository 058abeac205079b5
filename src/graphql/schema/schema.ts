import { partMissing } from '../../core/http/cannot-load';
import { CHECKED, warnOfUnknownOptions } from '../../core/http/unknown-options';
import { EXECUTE_OPTIONS, type ExecuteOptions } from '../../core/query/execute-options';
import { installPolyfill } from '../decorators/polyfill';
import { checkDefinition } from '../registry/damage';
import type { SchemaDefinition } from '../registry/introspection';
import { type ModuleFacts, Registry } from '../registry/registry';
import { SCHEMA_OPTIONS, type SchemaOptions } from '../registry/schema-options';
import type { Api } from '../selection/types/api-types';
import { schemaFiles, supportOf } from '../sources/available';
import { readIntrospection } from '../sources/read-introspection';
import { withScalarClasses } from '../sources/scalar-classes';
import { commonKind } from '../values/common-scalars';
import type { Untyped } from '../values/untyped';
import { ALL_PARTS } from './all-parts';
import { BaseSchema } from './base-schema';

installPolyfill();

/**
 * An API's types, merged with your classes. It builds operations, and checks them as it does.
 * A generated module's `createSchema` fills in `A`, and the compiler then checks them too.
 *
 * @example
 * ```ts
 * const schema = await Schema.fromUrl(url, { auth: bearer(token), types: [DateTime, Repo] });
 * const query = schema.query(_ => _.repository({ owner: 'octocat', name: 'hello' }, Repo));
 * ```
 */
export class Schema<in out A extends Api = Untyped> extends BaseSchema<A> {
  private constructor(
    definition: SchemaDefinition,
    options: SchemaOptions = {},
    facts?: ModuleFacts,
  ) {
    super(
      new Registry(
        definition,
        withScalarClasses(definition, options, ALL_PARTS, commonKind),
        facts,
        ALL_PARTS.transform,
        checkDefinition,
      ),
      ALL_PARTS,
    );
  }

  /** @internal Makes `instanceof Schema` true for a sliced module's schema too. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return value instanceof BaseSchema;
  }

  /** Introspects a server. Its URL becomes the operations' default; credentials are not kept. */
  static async fromUrl(
    url: string | URL,
    options: Omit<SchemaOptions & ExecuteOptions, 'url'> = {},
  ): Promise<Schema> {
    warnOfUnknownOptions('Schema.fromUrl', options, SCHEMA_OPTIONS, EXECUTE_OPTIONS);
    const all = { ...options, [CHECKED]: true };
    const { fetchIntrospection } = await import('../sources/fetch-introspection').catch(
      partMissing,
    );
    const definition = await fetchIntrospection({ ...all, url: String(url) });
    return new Schema(definition, { ...all, url: String(url).replace(/\/\/[^/?#]*@/, '//') });
  }

  /**
   * Reads a file of introspection JSON or SDL, or joins the SDL of a folder, a glob or a list.
   *
   * A folder gives every `.graphql`, `.graphqls`, `.gql` and `.sdl` file below it, and a glob is in
   * picomatch's syntax. Hidden files and `node_modules` are left out unless named, and operations
   * are passed over. Two files may repeat a field only with the same type and arguments.
   *
   * @example
   * ```ts
   * const schema = await Schema.fromPath(['schema/*.graphql', 'local.graphql']);
   * ```
   */
  static async fromPath(
    file: string | URL | readonly (string | URL)[],
    options?: SchemaOptions,
  ): Promise<Schema> {
    const { readSchemaFiles } = await schemaFiles();
    return new Schema(await readSchemaFiles(file, options?.graphql), options);
  }

  /**
   * Makes a schema from an introspection result: `{ data: { __schema } }`, `{ __schema }` or the
   * bare schema object.
   *
   * Each type is read on first use, so a malformed type is reported only then.
   */
  static fromIntrospection(introspection: unknown, options?: SchemaOptions): Schema {
    return new Schema(readIntrospection(introspection), options);
  }

  /** Takes the text of a schema in the schema definition language. */
  static fromSDL(sdl: string, options?: SchemaOptions): Schema {
    return new Schema(supportOf(options?.graphql).readSDL(sdl), options);
  }

  /** @internal */
  static generated(
    definition: SchemaDefinition,
    options: SchemaOptions,
    facts: ModuleFacts,
  ): Schema {
    return new Schema(definition, options, facts);
  }
}
