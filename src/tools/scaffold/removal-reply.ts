// What a removal selects, and how its reply tells that nothing was removed.
import { idField } from '../../graphql/registry/implied-keys';
import type { FieldDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { Unusable } from './choice';
import type { EntityKey } from './choose-key';
import { build, step } from './code-text';
import {
  ACCEPTED,
  entitySelection,
  failureSteps,
  messageOf,
  plainFields,
  signSteps,
} from './payload-selection';
import type { Target } from './target';

const OUTCOME = /error|status|result|message|code|reason|fail/i;
/** A Boolean field, or an enum's value, that means success. */
const DONE = /^(is_?)?(deleted|destroyed|removed|success(ful)?|ok)$/i;

export interface RemovalReply {
  /** Nothing for a scalar result. */
  readonly selection?: string;
  /** The function for `refusal.remove`, if the default checks would not notice a refusal. */
  readonly refusal?: string;
}

export function removalReply(
  target: Target,
  key: EntityKey,
  field: FieldDefinition,
): RemovalReply | Unusable {
  const type = target.typeOf(field);
  const unclear = new Unusable(`gives ${type.name}, which may hide a refusal`);
  if (nullable(field.type).ofType) return new Unusable('gives a list');
  if (type.isLeaf) {
    const keyTypes = key.fields.map(name => nameOf(target.property(name)!.type));
    return ['Boolean', 'ID', 'Int', 'String', ...keyTypes].includes(type.name) ? {} : unclear;
  }
  const entity = entitySelection(target, field, build(...key.fields.map(name => step(name))));
  if (type.includes(target.type)) return entity ? { selection: entity } : unclear;
  if (type.isAbstract) return byMember(target, [field]) ?? unclear;
  if (idField(target.registry, type) && !/payload|result|response|delet/i.test(type.name))
    return new Unusable(`gives ${type.name}, not ${target.type.name}`);

  const fields = plainFields(type);
  const union = fields.find(inner => target.typeOf(inner).kind === 'UNION');
  const byUnion = union && !nullable(union.type).ofType && byMember(target, [field, union]);
  if (byUnion) return byUnion;
  const signs = signSteps(target, type);
  if (signs.length) return { selection: build(...signs) };

  const clues = [...type.fields.values()].filter(inner => {
    const { kind, name } = target.typeOf(inner);
    return kind === 'ENUM' || name === 'Boolean' || OUTCOME.test(inner.name);
  });
  if (clues.length) return byOutcome(target, field, type) ?? unclear;
  const id = fields.find(inner => /^deleted.*id$/i.test(inner.name) && target.typeOf(inner).isLeaf);
  return { selection: id ? build(step(id.name)) : (entity ?? build('.__typename')) };
}

/** `data.a?.b`, with a `?.` after each field that may be null. */
function access(path: readonly FieldDefinition[], last: string): string {
  const steps = path.map(({ name, type }) => `${name}${type.kind === 'NON_NULL' ? '.' : '?.'}`);
  return `data.${steps.join('')}${last}`;
}

/** For `deleted: Boolean`, or Vendure's `result: DELETED | NOT_DELETED`. */
function byOutcome(
  target: Target,
  field: FieldDefinition,
  payload: NamedType,
): RemovalReply | undefined {
  const tests = plainFields(payload).flatMap(inner => {
    const { name, definition } = target.typeOf(inner);
    if (nullable(inner.type).ofType) return [];
    const value = access([field], inner.name);
    if (name === 'Boolean') return DONE.test(inner.name) ? [{ inner, failed: `!${value}` }] : [];
    const done = definition.enumValues?.filter(one => DONE.test(one.name)) ?? [];
    return done.map(one => ({ inner, failed: `${value} !== '${one.name}'` }));
  });
  const [test, other] = tests;
  if (!test || other) return undefined;
  const hasMessage = !!messageOf(target, payload);
  const reason = hasMessage ? `(${access([field], 'message')} || 'Not removed')` : "'Not removed'";
  return {
    selection: build(step(test.inner.name), hasMessage ? '.message' : ''),
    refusal: `data =>\n  ${test.failed} && ${reason}`,
  };
}

/** For a union, at the end of `path`, with one member such as `DeleteIssueSuccess`. */
function byMember(target: Target, path: readonly FieldDefinition[]): RemovalReply | undefined {
  const last = path.at(-1)!;
  const union = target.typeOf(last);
  const [success, other] = [...union.possible].filter(name => ACCEPTED.test(name));
  if (!success || other) return undefined;
  const members = build('.__typename', ...failureSteps(target, union, success));
  const member = access(path.slice(0, -1), last.name);
  return {
    selection: path.length > 1 ? build(step(last.name, members)) : members,
    refusal: `data =>\n  ${access(path, '__typename')} !== '${success}' &&\n  (${member} ?? 'Not removed')`,
  };
}
