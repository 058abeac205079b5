// Keeps a generated module's types true at run time (see `values/leaf-types.ts`). A class that
// would contradict them is refused here, or else each value that it loads is checked.
import { isProduction } from '../../platform';
import { type Class, declarationOf } from '../decorators/metadata';
import { SchemaError } from '../registry/errors';
import type { Registry } from '../registry/registry';
import { CONVERTS } from '../values/define-scalar';
import type { URLName } from '../values/leaf-types';
import { type ScalarKind, valueClassOf } from '../values/scalar-kinds';

type Statics = Class & { typeName?: unknown; load?: unknown; dump?: unknown };

const URL_NAMES: readonly URLName[] = ['URI', 'URL', 'Uri', 'Url'];
const FIXED = ['String', 'Int', 'Float', 'Boolean'];

/**
 * Throws for classes that contradict the types. For a scalar or enum that can only be checked once
 * a value is loaded, it adds the expected classes to `promised`.
 */
export function checkPromises(
  registry: Registry,
  kinds: ReadonlyMap<string, ScalarKind>,
  promised: Map<string, readonly Class[]>,
): void {
  const classes: Statics[] = [...registry.defaults.values()];
  if (!isProduction) checkClasses(registry, classes);
  const links = classes.filter(cls => !cls.typeName && cls.prototype instanceof URL);
  for (const [name, kind] of kinds) {
    const cls = valueClassOf(kind);
    if (cls) promised.set(name, [cls]);
  }
  for (const name of links.length ? URL_NAMES : []) promised.set(name, links);
  for (const name of promised.keys()) {
    if (registry.find(name)?.kind !== 'SCALAR') promised.delete(name);
  }
  for (const [name, cls] of registry.defaults) {
    if (CONVERTS in cls) promised.delete(name);
    else if ((cls as Statics).typeName && registry.type(name).isLeaf) promised.set(name, [cls]);
  }
}

function checkClasses(registry: Registry, classes: readonly Statics[]): void {
  const problems = classes.flatMap(cls => problemOf(registry, cls) ?? []);
  if (registry.enumBase && !looksLikeEnumBase(registry.enumBase)) {
    problems.push(`${registry.enumBase.name} needs both a static load and a static dump.`);
  }
  if (problems.length) throw new SchemaError(problems);
}

function problemOf(registry: Registry, cls: Statics): string | undefined {
  const { kind, name, load, dump } = declarationOf(cls)!;
  const converts = load ?? dump;
  if (kind === 'SCALAR' && FIXED.includes(name) && converts) {
    return `${cls.name} converts ${name}, whose type is fixed in a generated module.`;
  }
  if (cls.typeName !== undefined && cls.typeName !== name) {
    return `${cls.name}.typeName is "${String(cls.typeName)}", but its decorator says "${name}".`;
  }
  const hidden = `The generated types cannot see what ${cls.name} makes of`;
  for (const [key, { transform, definition }] of registry.binding(cls).properties) {
    if (transform && key === definition.name && kind !== 'INPUT_OBJECT') {
      return `${hidden} ${name}.${key}. Put the @Transform on a property of another name.`;
    }
  }
  if (cls.typeName) return undefined;
  if (looksLikeEnumBase(cls)) {
    return `${cls.name} has a static load and dump, so the generated types take it for an @EnumBase. Add: static readonly typeName = '${name}'.`;
  }
  if (converts && kind === 'ENUM') return `${hidden} ${name}. Make it with defineEnum.`;
  if (converts && name === 'ID') return `${hidden} ID. Make it with defineScalar.`;
  return undefined;
}

function looksLikeEnumBase(cls: Statics): boolean {
  return typeof cls.load === 'function' && typeof cls.dump === 'function';
}
