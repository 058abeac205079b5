// Resolves any field. A value depends on the seed, on its object and on its arguments, never on
// what was asked before, so one object looks the same in every operation.
import { UsageError } from '../../core/http/errors';
import { isThenable } from '../../core/http/thenable';
import type { FieldDefinition, TypeRef } from '../../graphql/registry/introspection';
import type { NamedType } from '../../graphql/registry/named-type';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import { isRecord } from '../../graphql/values/json-value';
import { unordered } from '../../graphql/values/value-key';
import { aboutWindow, cursorOf, roleOf, type Window, windowOf } from './mock-paging';
import { type FieldCall, withPagingOnTop } from './mock-paging-inputs';
import { called, type Fields, type Overrides } from './overrides';
import { numberFor } from './sample-leaf';

/** A made-up object. graphql-js reads its `__typename`. */
export interface MockObject {
  readonly __typename: string;
  readonly identity: string;
  readonly given: Fields;
  readonly index: number;
  /** The page that it holds or describes. */
  readonly window?: Window;
  /** Set on an edge: the identity of its node. */
  readonly row?: string;
}

/** One call of one field. */
interface Call {
  readonly parent: MockObject;
  readonly field: FieldDefinition;
  readonly args: Fields;
  /** The same call, with any paging arguments lifted out of their input. */
  readonly paging: FieldCall;
  /** The type conditions in its selection. */
  readonly conditions: () => readonly string[];
}

export class MockResolver {
  constructor(
    readonly overrides: Overrides,
    readonly seed: string,
    readonly listLength: number,
  ) {}

  /** @param index Which event of a subscription it is. */
  root(type: NamedType, index = 0): MockObject {
    const given = this.overrides.fields(type, {}, index);
    return { __typename: type.name, identity: `${this.seed} ${type.name} ${index}`, given, index };
  }

  resolve(parent: MockObject, name: string, args: Fields, conditions: Call['conditions']): unknown {
    const field = this.overrides.registry.type(parent.__typename).fields.get(name)!;
    const paging = withPagingOnTop(this.overrides.registry, { field, args });
    const call = { parent, field, args, paging, conditions };
    const own = Object.hasOwn(parent.given, name) ? parent.given[name] : undefined;
    const given = called(own, args, parent.index);
    return isThenable(given)
      ? given.then(late => this.#field(call, late))
      : this.#field(call, given);
  }

  #field(call: Call, given: unknown): unknown {
    const { parent, field, args, paging } = call;
    const { window, row, index } = parent;
    const isLeaf = this.#named(field.type).isLeaf;
    if (given === undefined && isLeaf) {
      if (row && field.name === 'cursor') return cursorOf(index);
      const about = window && !nullable(field.type).ofType ? aboutWindow(field, window) : undefined;
      if (about !== undefined) return about;
    }
    const isPaged = !isLeaf && this.#isPaged(paging.field);
    const chosen = Object.entries(isPaged ? paging.args : args).filter(
      ([name]) => !(isPaged && roleOf(name)),
    );
    const identity = `${parent.identity}.${field.name}(${unordered(Object.fromEntries(chosen)).join()})`;
    if (row && field.name === 'node') return this.#value(call, field.type, given, row, index);
    // `nodes` and `edges` are the same rows.
    const isRows = window && /^(nodes|edges)$/.test(field.name);
    return this.#value(call, field.type, given, isRows ? parent.identity : identity);
  }

  #named(ref: TypeRef): NamedType {
    return this.overrides.registry.type(nameOf(ref));
  }

  /** An object with an id is an entity and not a page, whatever its arguments are called. */
  #isPaged({ args, type }: FieldDefinition): boolean {
    const named = this.#named(type);
    const holdsRows =
      nullable(type).ofType ||
      named.fields.has('pageInfo') ||
      (!named.fields.has('id') && [...named.fields.values()].some(f => nullable(f.type).ofType));
    return !!holdsRows && !!args?.some(arg => roleOf(arg.name));
  }

  #value(call: Call, ref: TypeRef, given: unknown, identity: string, index?: number): unknown {
    // `instanceof Error` misses errors from another realm, as Node's own are under jest.
    if (given === null || Object.prototype.toString.call(given) === '[object Error]') return given;
    const { parent, field, args } = call;
    const { ofType } = nullable(ref);
    if (ofType) return this.#list(call, ofType, given, identity);
    const type = this.#named(ref);
    if (!type.isLeaf) return this.#object(call, type, given, identity, index);
    const place = { owner: parent.__typename, field: field.name, identity };
    return this.overrides.leaf(type, given, place, args, index ?? parent.index);
  }

  #list(call: Call, item: TypeRef, given: unknown, identity: string): unknown[] {
    const { parent, field, args, paging } = call;
    if (given !== undefined && !Array.isArray(given)) {
      throw new UsageError(`An override of ${parent.__typename}.${field.name} must be a list`);
    }
    const rows = given as unknown[] | undefined;
    const isLeaf = this.#named(item).isLeaf;
    if (!isLeaf && !rows && Array.isArray(args.ids) && !nullable(item).ofType) {
      return args.ids.map((id: unknown, i) =>
        this.#value({ ...call, args: { id } }, item, undefined, identity + i, i),
      );
    }
    const total = rows?.length ?? this.listLength;
    const inherited = isLeaf || this.#isPaged(paging.field) ? undefined : parent.window;
    const { start, end } = inherited ?? windowOf(paging.field, paging.args, total);
    return Array.from({ length: Math.min(end, rows?.length ?? end) - start }, (_, offset) => {
      const i = start + offset;
      return this.#value(call, item, called(rows?.[i], args, i), `${identity}[${i}]`, i);
    });
  }

  #object(call: Call, named: NamedType, value: unknown, at: string, index?: number): MockObject {
    const { overrides } = this;
    const { parent, field, args, paging } = call;
    const type = named.isAbstract ? this.#member(call, named, value, at, index) : named;
    const given = {
      ...this.#echoes(call, type),
      ...overrides.fields(type, args, index ?? parent.index),
      ...overrides.checked(type, value),
    };
    const object = {
      __typename: type.name,
      identity: `${at} ${type.name}`,
      index: index ?? parent.index,
    };
    const idField = type.fields.get('id');
    const isRow = index !== undefined;
    const row = isRow && field.name === 'edges' ? at : undefined;
    if (
      !isRow &&
      (this.#isPaged(paging.field) || (type.fields.has('pageInfo') && !parent.window))
    ) {
      const rows = withBothLists(given);
      const total = Object.values(rows).find(Array.isArray)?.length ?? this.listLength;
      return { ...object, given: rows, window: windowOf(paging.field, paging.args, total) };
    }
    if (!idField || !this.#named(idField.type).isLeaf) {
      return { ...object, given, row, window: isRow ? undefined : parent.window };
    }
    const id = this.resolve({ ...object, given }, 'id', {}, () => []);
    const identity = `${this.seed} ${type.name} ${String(id)}`;
    return { ...object, identity, given: { ...given, id }, row };
  }

  /**
   * The arguments to copy into the result's fields of the same name, such as `id` in `node(id:)`.
   */
  #echoes({ field, args, paging }: Call, type: NamedType): Fields {
    const echoes: Record<string, unknown> = {};
    const isText = (ref: TypeRef): boolean => /^(ID|String)$/.test(nameOf(ref));
    const visit = (
      inputs: Iterable<Pick<FieldDefinition, 'name' | 'type'>>,
      values: Fields,
    ): void => {
      for (const { name, type: ref } of inputs) {
        const [value, target] = [values[name], type.fields.get(name)?.type];
        if (value == null || !Object.hasOwn(values, name)) continue;
        if (name === 'input' && isRecord(value)) visit(this.#named(ref).fields.values(), value);
        else if (target && !nullable(target).ofType === !nullable(ref).ofType) {
          const fits = nameOf(target) === nameOf(ref) || (isText(target) && isText(ref));
          if (fits && !(roleOf(name) && this.#isPaged(paging.field))) echoes[name] = value;
          else if (name === 'id' && nameOf(target) === 'ID') echoes.id = value;
        }
      }
    };
    visit(field.args ?? [], args);
    if (args.id != null && !field.args?.some(arg => arg.name === 'id') && type.fields.has('id')) {
      echoes.id = args.id;
    }
    return echoes;
  }

  /**
   * Picks the object type: the one in `__typename` or in the id, or else each type that the
   * selection names, in turn.
   */
  #member(call: Call, type: NamedType, value: unknown, at: string, index?: number): NamedType {
    const { registry } = this.overrides;
    const given = isRecord(value) ? value : {};
    const named = given.__typename ?? this.overrides.own(type, call.args, index ?? 0).__typename;
    if (named !== undefined && !type.possible.has(named as string)) {
      throw new UsageError(`An override has a __typename that no ${type.name} can have`);
    }
    const name = (named ?? String(given.id ?? call.args.id).split(':')[0]) as string;
    if (type.possible.has(name)) return registry.type(name);
    const all = [...type.possible].map(member => registry.type(member));
    if (!all.length)
      throw new UsageError(`No type implements ${type.name}, so none can be made up`);
    const conditions = call.conditions().map(on => registry.type(on));
    const members = [
      (member: NamedType) => Object.keys(given).every(key => member.fields.has(key)),
      (member: NamedType) => conditions.some(on => on !== type && on.includes(member)),
    ].reduce((left, test) => (left.some(test) ? left.filter(test) : left), all);
    return members[(index ?? numberFor(at)) % members.length]!;
  }
}

/** Rows that were given as `nodes` are also the `edges`, and the other way round. */
function withBothLists(given: Fields): Fields {
  const { nodes, edges } = given;
  if (Array.isArray(nodes)) return { edges: nodes.map((node: unknown) => ({ node })), ...given };
  if (!Array.isArray(edges)) return given;
  return { nodes: edges.map((edge?: Fields) => edge?.node), ...given };
}
