// How a stored result refers to a class. Its name usually does, but a minifier gives it another in
// each build. Then it is recognized by its type and members. If several classes have the same
// ones, their source code tells them apart.
import { lineOf } from '../../core/query/transformer-records';
import { type Class, declarationOf, fieldsOf, selectedBy } from '../decorators/metadata';
import { digest } from '../values/digest';

/** A hash of a class's members, and if its name is minified one of its source. */
export type Signature = readonly [members: string, source?: string];

// A class that `$select` made is named after its parent, as in `Issue(id, title)`.
const isMinified = (name: string): boolean => /^[\w$]{0,2}(\(|$)/.test(name);

const hash = (value: unknown): string => digest(JSON.stringify(value)).slice(0, 8);

const signatures = new WeakMap<Class, Signature>();

export function signatureOf(cls: Class): Signature {
  if (!signatures.has(cls)) {
    const fields = [...(selectedBy(cls)?.fields.keys() ?? []), ...fieldsOf(cls).keys()];
    const methods = (lineOf(cls) as Class[])
      .flatMap(owner => Object.getOwnPropertyNames(owner.prototype ?? {}))
      .filter(name => name !== 'constructor' && name !== '__v_skip');
    const members = hash([declarationOf(cls)?.name, fields.sort(), methods.sort()]);
    signatures.set(cls, isMinified(cls.name) ? [members, hash(String(cls))] : [members]);
  }
  return signatures.get(cls)!;
}

/**
 * The classes that may be the stored one. There are none if several have its members, and neither
 * their source nor their names tell which it is.
 */
export function classesMatching(
  known: readonly Class[],
  name: string,
  [members, source]: Signature | readonly [] = [],
): Class[] {
  const named = known.filter(cls => cls.name === name);
  if (named.length && !isMinified(name)) return named;
  const alike = [...new Set(known)].filter(
    cls => (isMinified(name) || isMinified(cls.name)) && signatureOf(cls)[0] === members,
  );
  // With no such class, it has gained or lost a member since, or the text has no signatures.
  if (alike.length < 2) return alike.length ? alike : named;
  const same = alike.filter(cls => source && signatureOf(cls)[1] === source);
  return same.length < 2 ? same : same.filter(cls => named.includes(cls));
}
