import { attach, type UsageError } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import type { QueryGenerator } from '../../core/query/query';
import { compile } from '../../graphql/operation/compile';
import { ErrorResponse, type GraphQLErrorEntry } from '../../graphql/operation/errors';
import { loaderFor } from '../../graphql/operation/loader-cache';
import type { Plan } from '../../graphql/operation/plan';
import { toRequest } from '../../graphql/operation/request';
import { readResponse } from '../../graphql/operation/result';
import { tagOf } from '../../graphql/operation/tag';
import type { NamedType } from '../../graphql/registry/named-type';
import type { Registry } from '../../graphql/registry/registry';
import { nameOf, nullable } from '../../graphql/registry/type-ref';
import type { Instance } from '../../graphql/results/guard-class';
import type { CheckedField } from '../../graphql/selection/checked-tree';
import { Selection } from '../../graphql/selection/selection';
import type { FieldNode, Tree } from '../../graphql/selection/tree';
import { bind, type BoundField } from '../records/bind';
import { Dumped, DumpedDumper } from '../records/check-selection';
import { Commit } from '../records/commit';
import type { Write } from '../records/order';
import { type ObjectRecord, resolve } from '../records/record';
import type { FieldShape, Shapes } from '../records/shapes';
import { type Part, stage } from '../records/stage';
import type { TrackedRequest } from '../records/tracked-request';
import type { Wanted } from './entity-target';
import { type EntityType, scopeOfFinder } from './entity-type';
import type { Instances, Pass } from './instances';
import { isDeclaredNotFound, isNotFound } from './not-found';

/** One object to fetch. Lookups that share their `selection` can share a field. */
export interface Lookup {
  readonly entity: EntityType;
  /** As JSON, a part for each of its fields. */
  readonly key: readonly unknown[];
  readonly scope: string;
  readonly selection: Tree;
  /** What `selection` was made from, if it depends on what an instance holds. */
  readonly holding?: (() => Holding) | undefined;
}

/** An instance, and the fields of it that are to be fetched. */
export interface Holding {
  readonly instance: Instance;
  readonly held: Iterable<FieldShape>;
  /** A selection that is wanted in any case. */
  readonly first?: Wanted | undefined;
  /** That of the instance's class, if it is wanted only for what is held. */
  readonly own?: Wanted | undefined;
}

/** How requests are made of root fields. */
export interface Asker {
  ask: typeof ask;
  split(roots: RootField[]): RootField[][];
}

/** When a reply was asked for, and where it goes. */
interface Destination {
  readonly write: Write;
  readonly instances: Instances;
}

export interface Found extends Destination, Pass {
  /** Null if there is no such object. */
  readonly record: ObjectRecord | null;
  /** Set if a newer reply says that there is one after all. */
  readonly isContradicted?: boolean;
  /** Set if the instance holds fields that no trusted document fetches. */
  readonly missed?: UsageError | undefined;
  /** With trusted documents, is to be told of a selection that instances now show, beyond their class's. */
  readonly note?: (instances: readonly Instance[], wanted: Wanted) => void;
}

export type Outcome = Found | Error;

/** One root field of a request, and the lookups that it answers. */
export interface RootField {
  readonly lookups: Lookup[];
  readonly isList: boolean;
}

export interface Answer {
  readonly plan: Plan;
  readonly data: Record<string, unknown> | null;
  readonly errors: readonly GraphQLErrorEntry[];
  readonly response: HttpResponse;
  /** The alias of the root field that each variable belongs to. */
  readonly owners: ReadonlyMap<string, unknown>;
}

/** An object that came, and the index of the root field that it came in. */
interface Arrival {
  readonly lookup: Lookup;
  readonly json: unknown;
  readonly field: number;
}

/**
 * Fetches all `lookups` in one request, and records what comes. An error goes to the lookup that
 * caused it, and those that it took down with it are asked for again, a field each.
 */
export function* fetchEntities(
  shapes: Shapes,
  instances: Instances,
  lookups: readonly Lookup[],
  listSize: number,
  asker: Asker = { ask, split: roots => [roots] },
): QueryGenerator<Outcome[]> {
  const outcomes = new Map<Lookup, Outcome>();
  const requests = lookups.length ? [toRootFields(lookups, listSize)] : [];
  // The loop also reaches the requests that are added while it runs.
  for (const roots of requests) {
    const answer = yield* asker.ask(shapes, roots);
    const { plan, data, errors, response } = answer;
    const sent = { write: (tagOf(response.request) as TrackedRequest).land('query'), instances };
    const failure = (own: readonly GraphQLErrorEntry[]): Error =>
      new ErrorResponse(
        { data: null, errors: own.map(error => withoutAlias(error, roots)) },
        response,
        plan.variables,
      );
    const blame = errors.map(error => blamed(error, answer));
    const general = errors.filter((_, e) => !rootAt(blame[e]![0], roots));

    const again: Lookup[] = [];
    const arrivals: Arrival[] = [];
    roots.forEach(({ lookups, isList }, field) => {
      const alias = `e${field}`;
      const values = [data?.[alias]].flat();
      const isAnswered = !!data && (!isList || values.length === lookups.length);
      const listFailed = blame.some(([at, step]) => at === alias && typeof step !== 'number');
      lookups.forEach((lookup, index) => {
        const own = errors.filter(
          (_, e) => blame[e]![0] === alias && (!isList || blame[e]![1] === index),
        );
        const json = values[index];
        const isMissing = (error: GraphQLErrorEntry): boolean =>
          isDeclaredNotFound(withoutAlias(error, roots), lookup.entity) &&
          !(error.path && error.path.length > (isList ? 2 : 1));
        if (own.length) {
          const isAbsent = own.every(
            error =>
              isMissing(error) || (isNotFound(error) && error.path?.length === (isList ? 2 : 1)),
          );
          outcomes.set(lookup, isAbsent ? { ...sent, record: null } : failure(own));
        } else if (general.length && json == null) {
          // An error with no path is about this key only if no other was asked for.
          if (!general.every(isMissing)) outcomes.set(lookup, failure(errors));
          else if (roots.length > 1 || isList)
            requests.push([{ lookups: [lookup], isList: false }]);
          else outcomes.set(lookup, { ...sent, record: null });
        } else if (!isAnswered || (isList && listFailed)) again.push(lookup);
        // A finder that takes a list may leave out what it lacks.
        else if (json === null || !values.length) outcomes.set(lookup, { ...sent, record: null });
        else arrivals.push({ lookup, json, field });
      });
    });
    recordArrivals(shapes, answer, arrivals, sent, outcomes);
    const singles = again.map(lookup => ({ lookups: [lookup], isList: false }));
    if (singles.length) requests.push(...asker.split(singles));
  }
  return lookups.map(lookup => outcomes.get(lookup)!);
}

export function rootAt(alias: unknown, roots: readonly RootField[]): RootField | undefined {
  return roots[Number(/^e(\d+)$/.exec(String(alias))?.[1])];
}

/** The error with the finder's name in its path, where the server has put our alias. */
function withoutAlias(error: GraphQLErrorEntry, roots: readonly RootField[]): GraphQLErrorEntry {
  const [alias, ...rest] = Array.isArray(error.path) ? error.path : [];
  const root = rootAt(alias, roots);
  if (!root) return error;
  const { one, many } = root.lookups[0]!.entity;
  return { ...error, path: [(root.isList ? many! : one).field, ...rest] };
}

function recordArrivals(
  shapes: Shapes,
  { plan, response }: Answer,
  arrivals: Arrival[],
  sent: Destination,
  outcomes: Map<Lookup, Outcome>,
): void {
  const { registry, keys } = shapes;
  const selected = plan.selected!;
  const typeOf = ({ definition }: CheckedField | BoundField): NamedType =>
    registry.type(nameOf(definition.type));
  const positions = (bind(selected, plan.variables) as BoundField[]).map(node =>
    shapes.top(typeOf(node), node.selection!),
  );
  const partOf = ({ json, field, lookup }: Arrival): Part => ({
    position: positions[field]!,
    json,
    scope: lookup.scope,
  });
  const options = { write: sent.write, isExact: !!plan.loader!.exactness };

  /** Whether an object loads by itself. If not, its lookup gets the error. */
  function loads(arrival: Arrival): boolean {
    try {
      return !!stage(keys, [partOf(arrival)], options);
    } catch (cause) {
      let error = cause as Error;
      try {
        // Only a loader says where, and keeps the values out of its message.
        const node = selected.tree[arrival.field] as CheckedField;
        loaderFor(registry, typeOf(node), node.selection!).load(arrival.json, () => plan.variables);
      } catch (explained) {
        error = attach(explained as Error, response.request, response);
      }
      outcomes.set(arrival.lookup, error);
      return false;
    }
  }

  let staged;
  try {
    staged = stage(keys, arrivals.map(partOf), options);
  } catch {
    arrivals = arrivals.filter(loads);
    staged = stage(keys, arrivals.map(partOf), options);
  }
  const { records, unidentified } = sent.instances;
  const commit = { declined: new Commit(records).run(staged).declined };
  for (const position of positions) unidentified.note(position, sent.write);
  sent.instances.sync();
  staged.roots.forEach((record, i) => {
    const { lookup } = arrivals[i]!;
    // An id may belong to an object of another type, which is not what was asked for.
    const isAsked = lookup.entity.type.includes(record.type);
    outcomes.set(lookup, { ...sent, record: isAsked ? resolve(record) : null, commit });
  });
}

function toRootFields(lookups: readonly Lookup[], listSize: number): RootField[] {
  const roots: RootField[] = [];
  const open = new Map<Tree, RootField>();
  for (const lookup of lookups) {
    const root = open.get(lookup.selection);
    if (root?.isList && root.lookups[0]!.scope === lookup.scope && root.lookups.length < listSize)
      root.lookups.push(lookup);
    else {
      roots.push({ lookups: [lookup], isList: !!lookup.entity.many });
      open.set(lookup.selection, roots.at(-1)!);
    }
  }
  return roots;
}

/** The operation that asks for `roots`. */
export function compileFind(
  registry: Registry,
  roots: readonly RootField[],
): ReturnType<typeof compile> {
  const fields = roots.map(({ lookups, isList }, i): FieldNode => {
    const { entity, key, scope, selection } = lookups[0]!;
    const finder = isList ? entity.many! : entity.one;
    const args = finder.args.map(({ name, type }, part) => {
      const isOneOfMany = !isList && nullable(type).ofType;
      return [
        name,
        new Dumped(isList ? lookups.map(one => one.key[0]) : isOneOfMany ? [key[part]] : key[part]),
      ];
    });
    for (const [name, json] of Object.entries(scopeOfFinder(registry, finder, scope)[1]))
      args.push([name, new Dumped(json)]);
    return {
      kind: 'field',
      name: finder.field,
      alias: `e${i}`,
      args: Object.fromEntries(args),
      selection,
    };
  });
  return compile(new DumpedDumper(registry), 'query', new Selection(fields), {
    name: 'FindEntities',
  });
}

export function* ask({ registry }: Shapes, roots: readonly RootField[]): QueryGenerator<Answer> {
  const { plan, variables } = compileFind(registry, roots);
  const owners = new Map(variables.map(({ name, path }) => [name, path[1]]));
  const response = yield toRequest(plan);
  try {
    const { data, errors } = readResponse(plan, response);
    const kept = data && errors.length ? plan.loader!.carryNulls(data, errors) : data;
    return { plan, data: kept as Answer['data'], errors, response, owners };
  } catch (error) {
    if (!(error instanceof ErrorResponse)) throw error;
    return { plan, data: null, errors: error.errors, response, owners };
  }
}

/** The path that an error is about. A refused variable has none, but is named in the message. */
export function blamed(
  { path, message }: GraphQLErrorEntry,
  { owners }: Answer,
): readonly unknown[] {
  if (Array.isArray(path) && path.length) return path;
  return [owners.get(/^Variable "?\$(\w+)/.exec(message)?.[1] ?? '')];
}
