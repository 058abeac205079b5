// Reads a refusal from the data of a mutation's reply.
import type { NamedType } from '../../graphql/registry/named-type';
import { isRecord } from '../../graphql/values/json-value';
import { holds, shapeOf } from '../../graphql/values/shape';
import { contentsOf, entriesOf, ERRORS, SUCCESS } from './payload';

/** A union member with such a name means success, provided that it holds the entity. */
const ACCEPTED = /(success|payload)$/i;
/** Matches counts such as Hasura's `affected_rows`, which is 0 if the user may not see the row. */
const COUNT = /affected|count/i;

/** The fields to quote from an error with no `message`. Others may hold anything, even a secret. */
const DETAIL = /code|field|reason|detail|description|error|^(path|type|kind)$/i;
/** Matches the names of types inside a payload that mean a refusal. */
const FAILURE = /(failure|error)$/i;

/** A text for each of the reasons that a server or a `refusal` function has given. */
export function textsOf(reasons: unknown): string[] {
  const isEmpty = isRecord(reasons) && !shapeOf(reasons) && !Object.keys(reasons).length;
  return (isEmpty ? [] : [reasons].flat(9)).filter(Boolean).map(reason => {
    if (typeof reason !== 'object') return String(reason);
    if (reason instanceof Error || holds(reason!, 'message')) {
      const { message } = reason as Error;
      if (typeof message === 'string') return message;
    }
    const shape = shapeOf(reason);
    const details = entriesOf(reason).flatMap(({ name, type, value }) =>
      type.kind === 'ENUM' || (type.isLeaf && DETAIL.test(name)) ? (value ?? []) : [],
    );
    return shape ? [shape.type.name, ...details].join(' ') : JSON.stringify(reason);
  });
}

/**
 * Reads the reasons for a refusal from conventional fields, such as `userErrors` and
 * `success: false`. Returns none if the write was accepted.
 */
export function usualReasons(data: object, entity: NamedType, isRemoval: boolean): string[] {
  const { wrappers } = contentsOf(data, entity);
  const [top, inner] = [entriesOf(data), wrappers.flatMap(entriesOf)];
  const otherMembers = [...top, ...inner]
    .filter(({ name, type }) => type.isAbstract && !ERRORS.test(name))
    .filter(entry => top.includes(entry) || entry.type.includes(entity))
    .flatMap(({ value }) => [value].flat(9))
    .filter(member => {
      const { type } = shapeOf(member) ?? { type: entity };
      const isAccepted =
        ACCEPTED.test(type.name) && contentsOf(member as object, entity).entities.length;
      return type !== entity && !isAccepted;
    });
  const errors = inner.filter(({ name }) => ERRORS.test(name)).map(({ value }) => value);
  const stated = [...errors, otherMembers].flatMap(textsOf);
  if (stated.length) return stated;
  const failures = wrappers.filter(wrapper => FAILURE.test(shapeOf(wrapper)!.type.name));
  if (failures.length) return textsOf(failures);

  const isNothing = (value: unknown): boolean =>
    value === null || value === false || (Array.isArray(value) && value.every(isNothing));
  // With no sign of success, a removal that gives nothing back has removed nothing.
  const results = inner.filter(({ name }) => name !== 'clientMutationId');
  const hasSign = inner.some(({ name }) => SUCCESS.test(name) || ERRORS.test(name));
  const isBlank = isRemoval && !hasSign && results.every(({ value }) => isNothing(value));
  const signs = [
    ...top.filter(({ value }) => isNothing(value) || value === 0),
    ...inner.filter(({ name, value }) =>
      SUCCESS.test(name) ? value === false : COUNT.test(name) && value === 0 && isRemoval,
    ),
    ...(isBlank ? results : []),
  ];
  const messages = inner
    .filter(({ name }) => name === 'message')
    .flatMap(({ value }) => textsOf(value));
  if (signs.length && messages.length) return messages;
  return signs.map(({ name, value }) => `${name} is ${JSON.stringify(value)}`);
}
