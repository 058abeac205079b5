// What a write selects of its mutation's result: the entity, and all that may tell of a refusal.
import { isImplied } from '../../graphql/registry/class-binding';
import { idField, isRoot } from '../../graphql/registry/implied-keys';
import type { FieldDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { isRequired, nullable, printType } from '../../graphql/registry/type-ref';
import { ERRORS, SUCCESS } from '../../state/repository/payload';
import { Unusable } from './choice';
import { build, step } from './code-text';
import type { Target } from './target';

const FAILURE = /error|fail/i;

/** A union's member that a repository takes for success, if it holds the entity. */
export const ACCEPTED = /(success|payload)$/i;

/** As deep as `payload { issueOrError { ... on Success { issue } } }`. */
const MAX_DEPTH = 4;

/** The fields of a payload that can be selected with no arguments. */
export function plainFields({ fields }: NamedType): FieldDefinition[] {
  return [...fields.values()].filter(field => !field.args?.some(isRequired));
}

/** How a mutation's result holds the entity. */
interface Route {
  readonly selection: string;
  /** Why a repository might mistake such a reply for a refusal. */
  readonly unusable?: Unusable | undefined;
}

/**
 * The selection that leads from a mutation to exactly one entity, and selects `inner` of it. It is
 * `undefined` if the result holds no entity, a list of them, or several of which none is named for
 * the type.
 */
export function entitySelection(
  target: Target,
  field: FieldDefinition,
  inner: string,
): string | undefined {
  return routeFrom(target, field, inner, 0)?.selection;
}

/** What a create or an update selects, so that its reply shows whether it was saved. */
export function savedSelection(target: Target, field: FieldDefinition): string | Unusable {
  const route = routeFrom(target, field, target.names.cls, 0);
  if (!route) return new Unusable(`does not give one ${target.type.name}`);
  return route.unusable ?? route.selection;
}

function routeFrom(
  target: Target,
  field: FieldDefinition,
  inner: string,
  depth: number,
): Route | undefined {
  return nullable(field.type).ofType
    ? undefined
    : within(target, target.typeOf(field), inner, depth);
}

function within(target: Target, type: NamedType, inner: string, depth: number): Route | undefined {
  const { registry } = target;
  if (type === target.type) return { selection: inner };
  if (type.isLeaf || depth === MAX_DEPTH || isRoot(registry, type)) return undefined;
  if (type.isAbstract) return withinMembers(target, type, inner, depth);
  // An entity that is only reached through another entity is not the one that was written.
  if (idField(registry, type)) return undefined;
  const ways = plainFields(type).flatMap(field => {
    const route = !field.isDeprecated && routeFrom(target, field, inner, depth + 1);
    return route ? [{ field, ...route }] : [];
  });
  const direct = ways.filter(({ field }) => target.typeOf(field) === target.type);
  const named = ways.filter(({ field }) => target.isNamed(field.name, noun => [noun]));
  const [way] = [named, direct, ways].find(some => some.length === 1) ?? [];
  if (!way || (direct.length > 1 && !named.includes(way))) return undefined;
  const { name } = way.field;
  return {
    selection: build(...signSteps(target, type, way.field), step(name, way.selection)),
    unusable: ERRORS.test(name)
      ? new Unusable(`gives it in ${name}, which a repository reads as errors`)
      : way.unusable,
  };
}

function withinMembers(
  target: Target,
  type: NamedType,
  inner: string,
  depth: number,
): Route | undefined {
  const { registry } = target;
  const members = [...type.possible];
  const holders = type.possible.has(target.type.name)
    ? [target.type.name]
    : members.filter(name => ACCEPTED.test(name));
  const [holder, other] = holders;
  const route = holder && !other && within(target, registry.type(holder), inner, depth + 1);
  if (!route) return undefined;
  const on = route.selection === target.names.cls ? '' : `'${holder}', `;
  // GitHub's `createProjectV2Field` makes one of three types, as its input says.
  const rival = members.find(
    name => name !== holder && idField(registry, registry.type(name)) && !FAILURE.test(name),
  );
  return {
    selection: build(`.$on(${on}${route.selection})`, ...failureSteps(target, type, holder)),
    unusable: rival ? new Unusable(`may give ${rival} instead`) : route.unusable,
  };
}

/** The steps that select the error details of each member of a union other than `success`. */
export function failureSteps(target: Target, union: NamedType, success: string): string[] {
  const { registry } = target;
  const members = [...union.possible].filter(name => name !== success).map(n => registry.type(n));
  // One fragment on an interface, such as Vendure's `ErrorResult`, covers errors that are added later.
  const shared = (members[0]?.definition.interfaces ?? [])
    .map(({ name }) => registry.type(name!))
    .find(
      one =>
        messageOf(target, one) && !one.possible.has(success) && members.every(m => one.includes(m)),
    );
  // GraphQL refuses one key with two types, such as `String` and `String!`.
  const types = new Map(plainFields(registry.type(success)).map(f => [f.name, printType(f.type)]));
  return (shared ? [shared] : members).flatMap(member => {
    const message = messageOf(target, member);
    const steps = (message ? [message] : errorFields(target, member)).map(field => {
      if (!types.has(field.name)) types.set(field.name, printType(field.type));
      const isFree = types.get(field.name) === printType(field.type);
      return (isFree ? '' : `.$as('${field.name}Of${member.name}')`) + reasonStep(target, field);
    });
    return steps.length ? [`.$on('${member.name}', ${build(...steps)})`] : [];
  });
}

/** The steps that select a payload's `success` and `errors`, and with those its `message`. */
export function signSteps(target: Target, payload: NamedType, except?: FieldDefinition): string[] {
  const flags = plainFields(payload).filter(f => SUCCESS.test(f.name) && target.typeOf(f).isLeaf);
  const message = flags.length ? messageOf(target, payload) : undefined;
  return [...flags, ...(message ? [message] : []), ...errorFields(target, payload)]
    .filter(field => field !== except)
    .map(field => reasonStep(target, field));
}

export function messageOf(target: Target, type: NamedType): FieldDefinition | undefined {
  return plainFields(type).find(field => field.name === 'message' && target.typeOf(field).isLeaf);
}

/** Saleor keeps a deprecated copy of `errors`, such as `productErrors`. */
function errorFields(target: Target, payload: NamedType): FieldDefinition[] {
  const all = plainFields(payload).filter(field => ERRORS.test(field.name));
  const current = all.filter(field => !field.isDeprecated);
  return current.length ? current : all;
}

/** Selects a field. Of an error object it selects the message, or else whatever fields that has. */
function reasonStep(target: Target, field: FieldDefinition): string {
  const type = target.typeOf(field);
  if (type.isLeaf) return step(field.name);
  if (messageOf(target, type)) return step(field.name, build('.message'));
  const [first] = type.possible;
  const steps = type.isAbstract
    ? [...type.possible]
        .filter(name => sameMessage(target, name, first!))
        .map(name => `.$on('${name}', ${build('.message')})`)
    : plainFields(type)
        .filter(inner => isImplied(target.registry, inner))
        .map(inner => step(inner.name));
  return step(field.name, build(...(steps.length ? steps : ['.__typename'])));
}

function sameMessage(target: Target, ...names: [string, string]): boolean {
  const [one, other] = names.map(name => messageOf(target, target.registry.type(name)));
  return !!one && !!other && printType(one.type) === printType(other.type);
}
