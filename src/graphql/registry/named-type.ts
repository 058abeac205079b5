import type { FieldDefinition, TypeDefinition, TypeKind } from './introspection';

/** One type of a schema, indexed when it is first touched. */
export class NamedType {
  readonly kind: TypeKind;
  readonly name: string;
  /** Output fields, or input fields for an input type. */
  readonly fields: ReadonlyMap<string, FieldDefinition>;
  /** The object types that a value of this type can have. */
  readonly possible: ReadonlySet<string>;
  readonly isAbstract: boolean;
  readonly isLeaf: boolean;

  constructor(readonly definition: TypeDefinition) {
    const { kind, name, fields, inputFields, possibleTypes } = definition;
    this.kind = kind;
    this.name = name;
    this.isAbstract = kind === 'INTERFACE' || kind === 'UNION';
    this.isLeaf = kind === 'SCALAR' || kind === 'ENUM';
    const members = kind === 'INPUT_OBJECT' ? inputFields : fields;
    this.fields = new Map(members?.map(field => [field.name, field]));
    this.possible = new Set(kind === 'OBJECT' ? [name] : possibleTypes?.map(type => type.name!));
  }

  /** Whether every value of `other` is a value of this type. */
  includes(other: NamedType): boolean {
    return (
      other === this ||
      this.possible.has(other.name) ||
      !!other.definition.interfaces?.some(type => type.name === this.name)
    );
  }

  /** Whether some object can be of both types. */
  overlaps(other: NamedType): boolean {
    return other === this || [...other.possible].some(name => this.possible.has(name));
  }
}

/** A kind in words: "an input object". */
export function describeKind(kind: string): string {
  return `${/^[EIO]/.test(kind) ? 'an' : 'a'} ${kind.toLowerCase().replace('_', ' ')}`;
}
