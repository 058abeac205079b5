import type { ValidationError } from 'class-validator';
import { UsageError, attach } from '../http/errors';
import { LoadError, ValidationFailed, type ValidationFailure } from '../http/load-errors';
import { redact, redactError } from '../http/redact';
import { HttpResponse } from '../http/response';
import type { Path } from '../http/value-path';
import { transformerFor } from './transformer-for';
import { validationErrors } from './validation-errors';

function kindOf(value: unknown): string {
  return value === null ? 'null' : Array.isArray(value) ? 'a list' : typeof value;
}

function flatten(errors: ValidationError[], path: Path, parent: unknown): ValidationFailure[] {
  return errors.flatMap(({ property, value, constraints = {}, children = [] }) => {
    const here = [...path, Array.isArray(parent) ? Number(property) : property];
    return [
      ...Object.entries(constraints).map(([rule, message]) => ({
        path: here,
        rule,
        message: redact(message, value),
      })),
      ...flatten(children, here, value),
    ];
  });
}

function loadOne(cls: new () => object, json: unknown, path: Path): object {
  if (kindOf(json) !== 'object') {
    throw new LoadError(`${cls.name} needs an object, but got ${kindOf(json)}`, path);
  }
  try {
    return transformerFor(cls).load(json as object);
  } catch (thrown) {
    const cause = redactError(thrown, json);
    throw new LoadError(`a constructor or transform of ${cls.name} threw`, path, { cause });
  }
}

/**
 * Loads JSON, or the JSON in a response, with class-transformer and checks it with class-validator.
 * A list gives a list of instances.
 *
 * A key that matches a getter with no setter is skipped. A rule's own message appears as it was
 * written, so keep `$value` out of it if the value is secret.
 *
 * @throws LoadError at the first fault. If rules are broken, its cause is a `ValidationFailed`
 * that lists them all.
 * @example
 * ```ts
 * const user = loadAs(User, response.json());
 * ```
 */
export function loadAs<T extends object, Json = unknown>(
  cls: new (...args: never) => T,
  json: Json,
): unknown extends Json ? T : Json extends readonly unknown[] ? T[] : T;
/** Loads JSON that must be a list: `loadAs([Issue], response)`. */
export function loadAs<T extends object>(
  listOf: readonly [new (...args: never) => T],
  json: unknown,
): T[];
export function loadAs(target: unknown, source: unknown): unknown {
  const cls = [target].flat()[0] as new () => object;
  if (typeof cls !== 'function') throw new UsageError('loadAs() needs a class, or [class]');
  if (!(source instanceof HttpResponse)) return loadAll(cls, source, Array.isArray(target));
  try {
    return loadAll(cls, source.json(), Array.isArray(target));
  } catch (error) {
    throw error instanceof LoadError ? attach(error, source.request, source) : error;
  }
}

function loadAll(cls: new () => object, json: unknown, mustBeList: boolean): unknown {
  if (mustBeList && !Array.isArray(json)) {
    throw new LoadError(`expected a list of ${cls.name}, but got ${kindOf(json)}`, []);
  }
  const isList = Array.isArray(json);
  const pathOf = (index: number): Path => (isList ? [index] : []);
  const transformer = transformerFor(cls);
  const loaded = transformer.shielded(() =>
    (isList ? json : [json]).map((item, index) => loadOne(cls, item, pathOf(index))),
  );
  const failures = loaded.flatMap((instance, index) => {
    transformer.check(instance);
    return flatten(validationErrors(instance), pathOf(index), instance);
  });
  const [first] = failures;
  if (!first) return isList ? loaded : loaded[0];
  const others = failures.length > 1 ? ` (and ${failures.length - 1} more)` : '';
  throw new LoadError(first.message + others, first.path, {
    cause: new ValidationFailed(failures),
  });
}
