// Runs a class's class-validator rules on the values that its `create` is about to send.
//
// The arguments of `create` can be anything, so the values are read from the mutation. An input
// stands for a property if it has the same name and type as that property's field. An omitted input
// is not validated, since the server may fill it in.
import { loaded } from '../../core/http/cannot-load';
import { ValidationFailed, type ValidationFailure } from '../../core/http/load-errors';
import { redact } from '../../core/http/redact';
import type { Path } from '../../core/http/value-path';
import type { InputDefinition } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf } from '../../graphql/registry/type-ref';
import { defineData, type Instance } from '../../graphql/results/guard-class';
import { FILTER } from '../../graphql/values/emptied';
import { isRecord } from '../../graphql/values/json-value';
import { loadValidator } from '../../platform';
import type { BoundTree } from '../records/bind';
import { positionOfClass } from '../records/class-position';
import { toLeaf } from '../records/leaves';
import { Leaf } from '../records/record';
import type { FieldShape, ObjectShape, Shapes } from '../records/shapes';
import { fieldsToEntity, fragmentOfClass } from './check-mutation';
import type { Subject } from './subject';

/** A field's arguments, or an input object. */
interface Input {
  readonly definitions: readonly InputDefinition[];
  readonly json: Readonly<Record<string, unknown>>;
}

/** @throws ValidationFailed, which names the class and the property. */
export function checkCreation(subject: Subject, shapes: Shapes, tree: BoundTree): void {
  // class-validator creates this global with the first rule. Without it, there is nothing to check.
  if (!('classValidatorMetadataStorage' in globalThis)) return;
  const { registry, cls, type } = subject;
  // Only the mutation has the values of a class's parameters.
  const fragment = fragmentOfClass(subject, tree);
  const position = fragment ? shapes.top(type, [fragment]) : positionOfClass(shapes, cls);
  const failures = fieldsToEntity(subject, tree)
    .flatMap(({ definition, values }) =>
      unwrap(registry, type, { definitions: definition.args ?? [], json: values }),
    )
    .flatMap(input => failuresIn(registry, position.shapeFor(type), input, [cls.name]));
  if (failures.length) throw new ValidationFailed(failures);
}

function inputsAt(registry: Registry, { json }: Input, { name, type }: InputDefinition): Input[] {
  const definitions = registry.type(nameOf(type)).definition.inputFields;
  const given = [json[name]].flat().filter(isRecord);
  return definitions ? given.map(item => ({ definitions, json: item })) : [];
}

/**
 * Returns `outer` and the nested input objects that describe the same entity, as in
 * `input: { issue: { title } }`. A nested input that matches fewer of the type's fields than its
 * parent does is taken to describe something else, such as a first comment.
 */
function unwrap(registry: Registry, type: NamedType, outer: Input): Input[] {
  const fit = ({ definitions }: Input): number =>
    definitions.filter(({ name }) => type.fields.has(name)).length;
  const inner = outer.definitions
    .filter(({ name }) => !type.fields.has(name) && !FILTER.test(name))
    .flatMap(definition => inputsAt(registry, outer, definition));
  const best = inner.reduce((most, input) => Math.max(most, fit(input)), fit(outer));
  return [outer, ...inner.flatMap(one => (fit(one) < best ? [] : unwrap(registry, type, one)))];
}

function failuresIn(
  registry: Registry,
  { cls, fields }: ObjectShape,
  input: Input,
  path: Path,
): ValidationFailure[] {
  const object = Object.create(cls.prototype as object) as Instance;
  const ofParts: ValidationFailure[][] = [];
  for (const field of fields) {
    const { key, position } = field;
    const definition = input.definitions.find(({ name }) => name === field.definition.name);
    // class-validator finds the rules through `constructor`.
    if (key !== 'constructor')
      defineData(object, key, definition && propertyValue(field, definition, input.json));
    if (!definition || !position || position.type.isAbstract) continue;
    for (const part of inputsAt(registry, input, definition))
      ofParts.push(failuresIn(registry, position.shapeFor(position.type), part, [...path, key]));
  }
  const options = { forbidUnknownValues: false, skipUndefinedProperties: true };
  return loaded('class-validator', loadValidator)(object, options)
    .filter(({ value }) => value !== undefined)
    .flatMap(({ property, value, constraints = {} }) =>
      Object.entries(constraints).map(([rule, message]): ValidationFailure => {
        return { path: [...path, property], rule, message: redact(message, value) };
      }),
    )
    .concat(ofParts.flat());
}

/**
 * The value that the property would have if the server stored the input unchanged, or `undefined`
 * if that cannot be known.
 */
function propertyValue(
  { codec, definition, transform }: FieldShape,
  { name, type }: InputDefinition,
  json: Input['json'],
): unknown {
  const isSameType = nameOf(type) === nameOf(definition.type);
  if (!codec || transform || !isSameType || !Object.hasOwn(json, name)) return undefined;
  try {
    const value = toLeaf(json[name], definition.type, codec, true);
    return value instanceof Leaf ? value.value : value;
  } catch {
    // An input may accept a value that the field cannot hold, such as a null that means the
    // default.
    return undefined;
  }
}
