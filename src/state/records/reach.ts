// What a mutation may change, judged by its arguments and its selection. A wrong guess costs at
// most a request, because it only makes values stale.
import { tick } from '../../graphql/operation/tag';
import type { NamedType } from '../../graphql/registry/named-type';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { isRecord } from '../../graphql/values/json-value';
import { type BoundField, fieldsIn } from './bind';
import { isRoot } from '../../graphql/registry/implied-keys';
import { keyOf, keyText } from './keys';
import { isEdge, type ObjectRecord, resolve } from './record';
import type { RecordIndex } from './record-index';
import { EVERYTHING, type Staleness } from './staleness';

/** Arguments that choose rows, and set nothing. */
const FILTER = /^(where|filter|condition)$/;

export class Reach {
  /** Each value among its arguments, as text, but for those of a filter. */
  readonly given = new Set<string>();
  /** The values that may be the key of an object. */
  readonly keys = new Set<string>();
  /** The types with an id or a key that are nearest to the top of its payload. */
  readonly types = new Set<NamedType>();
  /** Callbacks to run when the mutation has ended. */
  readonly waiting = new Set<() => void>();
  /** The names of its arguments and input fields, in lower case and without `_`. */
  readonly #names = new Set<string>();

  constructor(
    readonly index: RecordIndex,
    readonly fields: readonly BoundField[],
    readonly sent: number,
  ) {
    for (const field of fields) this.#addTypes(field);
    for (const { values } of fields) this.#addValues(values, '', false);
  }

  /** Whether it may change the object of `type` whose keys have these texts. */
  includes(type: NamedType, texts: readonly string[]): boolean {
    return (
      texts.some(text => this.keys.has(text)) || (this.types.has(type) && !this.#takesKeyOf(type))
    );
  }

  /** Marks stale all that the mutation may have changed. It is for when its outcome is unknown. */
  markAll(stale: Staleness): void {
    const time = tick();
    const named = [...this.keys].flatMap(text => this.index.withText(text));
    for (const text of this.keys) stale.markKey(text, undefined, time);
    // No known object of these types is among its arguments, so it may have created one, or changed
    // any.
    const unnamed = [...this.types].filter(type => !named.some(record => record.type === type));
    const names = unnamed.flatMap(type => [
      ...this.#listsOf(type),
      ...(this.#takesKeyOf(type) ? [] : [type.name]),
    ]);
    const takesId = [...this.#names].some(name => /ids?$/.test(name));
    if (!named.length && !this.types.size && !takesId) names.push(EVERYTHING);
    if (names.length) stale.markTypes(names);
  }

  /**
   * Marks stale each object whose key the mutation was given but did not return, as it may be
   * deleted.
   *
   * @param returned The staged records of its reply.
   * @param isStrict Whether a key counts though the reply has an object of another type with the same one.
   */
  markUnreturned(stale: Staleness, returned: readonly ObjectRecord[], isStrict: boolean): void {
    const { index } = this;
    const records = new Set(returned.map(resolve));
    const texts = new Set(
      returned.flatMap(record => [
        ...index.textsOf(record),
        ...index.keys
          .of(record.type)
          .flat()
          .map(part => keyOf(record, [part])),
      ]),
    );
    for (const text of this.keys) {
      if (!texts.has(text)) stale.markKey(text);
      const others = isStrict && texts.has(text) ? index.withText(text) : [];
      for (const other of others) if (!records.has(other)) stale.markObject(other);
    }
  }

  /** Whether an argument is called `id` or, for an `Issue`, `issueId`. */
  #takesKeyOf({ name }: NamedType): boolean {
    const own = name.toLowerCase().replaceAll('_', '');
    return ['id', 'ids', `${own}id`, `${own}ids`].some(one => this.#names.has(one));
  }

  /** Each `Type.field` that is a list of `type`, or of edges to it. */
  #listsOf(type: NamedType): string[] {
    const { registry } = this.index.keys;
    const holds = (row: NamedType | undefined): boolean =>
      !!row &&
      (row.includes(type) ||
        (isEdge(row) && holds(registry.find(nameOf(row.fields.get('node')!.type)))));
    return registry.definition.types.flatMap(({ name, fields }) =>
      (fields ?? [])
        .filter(field => nullable(field.type).ofType && holds(registry.find(nameOf(field.type))))
        .map(field => `${name}.${field.name}`),
    );
  }

  #addTypes({ definition, selection }: BoundField): void {
    const { keys } = this.index;
    const { registry } = keys;
    const declared = registry.type(nameOf(definition.type));
    if (!selection || isRoot(registry, declared)) return;
    const possible = [...declared.possible].flatMap(name => registry.find(name) ?? []);
    const identified = possible.filter(
      type => keys.of(type).length || keys.identityOf(type).hasHint,
    );
    for (const type of identified) this.types.add(type);
    for (const field of fieldsIn(selection))
      if (identified.length < possible.length && !identified.includes(field.parent))
        this.#addTypes(field);
  }

  #addValues(json: unknown, name: string, isFilter: boolean): void {
    if (Array.isArray(json)) return json.forEach(item => this.#addValues(item, name, isFilter));
    if (isRecord(json)) {
      for (const key of this.index.compositeKeys())
        if (key.every(part => json[part] != null))
          this.keys.add(keyText(key.map(part => json[part])));
      for (const [key, value] of Object.entries(json)) {
        this.#names.add(key.toLowerCase().replaceAll('_', ''));
        this.#addValues(value, key, isFilter || FILTER.test(key));
      }
      return;
    }
    if (!isFilter) this.given.add(String(json));
    // The 2 of `setPriority(id: 1, priority: 2)` is no key.
    const isNewValue =
      !/ids?$/i.test(name) &&
      [...this.types].some(
        type => type.fields.has(name) && !this.index.keys.isKeyField(type, name),
      );
    if (json !== null && typeof json !== 'boolean' && !isNewValue) this.keys.add(String(json));
  }
}
