// The reply to an introspection query. Keys that old or careless servers leave out are optional.

export type TypeKind = 'SCALAR' | 'OBJECT' | 'INTERFACE' | 'UNION' | 'ENUM' | 'INPUT_OBJECT';

export type TypeRef =
  | { readonly kind: 'LIST' | 'NON_NULL'; readonly ofType: TypeRef; readonly name?: null }
  | { readonly kind: TypeKind; readonly name: string; readonly ofType?: null };

export interface Member {
  readonly name: string;
  readonly description?: string | null;
  readonly isDeprecated?: boolean;
  readonly deprecationReason?: string | null;
}

export interface InputDefinition extends Member {
  readonly type: TypeRef;
  readonly defaultValue?: string | null;
}

export interface FieldDefinition extends InputDefinition {
  readonly args?: readonly InputDefinition[] | null;
}

export interface TypeDefinition {
  readonly kind: TypeKind;
  readonly name: string;
  readonly description?: string | null;
  readonly specifiedByURL?: string | null;
  readonly isOneOf?: boolean | null;
  readonly fields?: readonly FieldDefinition[] | null;
  readonly inputFields?: readonly InputDefinition[] | null;
  readonly enumValues?: readonly Member[] | null;
  readonly interfaces?: readonly TypeRef[] | null;
  readonly possibleTypes?: readonly TypeRef[] | null;
}

export interface DirectiveDefinition extends Member {
  readonly locations: readonly string[];
  readonly args?: readonly InputDefinition[] | null;
  readonly isRepeatable?: boolean;
}

export interface SchemaDefinition {
  readonly description?: string | null;
  readonly queryType?: { readonly name: string } | null;
  readonly mutationType?: { readonly name: string } | null;
  readonly subscriptionType?: { readonly name: string } | null;
  readonly types: readonly TypeDefinition[];
  readonly directives?: readonly DirectiveDefinition[] | null;
}

export type OperationKind = 'query' | 'mutation' | 'subscription';
