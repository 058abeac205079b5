import { type Class, declareType, type TypeDeclaration } from '../decorators/metadata';
import { SchemaError } from '../registry/errors';
import type { SchemaDefinition, TypeDefinition } from '../registry/introspection';
import type { ModuleFacts } from '../registry/registry';
import type { SchemaOptions } from '../registry/schema-options';
import { partsOfClass } from '../results/generated';
import { EMBEDDED_FORMATS, type EmbeddedSchema, readEmbedded } from '../sources/embedded-schema';
import { checkPromises } from '../sources/module-promises';
import { withScalarClasses } from '../sources/scalar-classes';
import type { ScalarKind } from '../values/scalar-kinds';
import type { Schema } from './schema';
import type { SchemaParts } from './schema-parts';

type GeneratedClass = Class & { readonly typeName: string };

/** All that a generated module tells the library at run time. */
export interface ModuleSource extends EmbeddedSchema {
  /** For each kind, a list of classes. Older modules have an object in its place. */
  readonly classes: { readonly [Kind in TypeDeclaration['kind']]?: object };
}

/** Declares a generated module's classes, and gives the function that makes its schema with `make`. */
export function openModule(
  source: ModuleSource,
  parts: SchemaParts,
  commonKind: (type: TypeDefinition) => ScalarKind,
  make: (definition: SchemaDefinition, options: SchemaOptions, facts: ModuleFacts) => Schema,
): (options?: SchemaOptions) => Schema {
  if (!EMBEDDED_FORMATS.includes(source.format)) {
    throw new SchemaError(
      `The generated module has format ${source.format}, and this snugql reads up to ${EMBEDDED_FORMATS.at(-1)}. Upgrade snugql, or generate the module again.`,
    );
  }
  const classes = new Map<string, Class>();
  for (const [kind, table] of Object.entries(source.classes)) {
    for (const cls of Object.values(table) as GeneratedClass[]) {
      declareType({ kind: kind as TypeDeclaration['kind'], name: cls.typeName })(cls);
      classes.set(cls.typeName, cls);
      partsOfClass.set(cls, parts);
    }
  }
  // In a generated module, `DateTime` is a `Date` unless something says otherwise.
  const kinds = new Map<string, ScalarKind>([['DateTime', 'DateTime'], ...(source.scalars ?? [])]);
  let definition: SchemaDefinition | undefined;
  return (options?: SchemaOptions) => {
    definition ??= readEmbedded(source);
    const settled = withScalarClasses(definition, options ?? {}, parts, commonKind, kinds);
    const promised = new Map<string, readonly Class[]>();
    const schema = make(definition, settled, {
      classes,
      promised,
      whole: source.whole,
      impliedKeys: new Map(source.keys),
      scopes: source.scopes,
    });
    checkPromises(schema.registry, kinds, promised);
    return schema;
  };
}
