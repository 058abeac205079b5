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
  /** The key as JSON, with one value for each key field. */
  readonly key: readonly unknown[];
  readonly scope: string;
  readonly selection: Tree;
  /** Set if `selection` depends on what an instance holds. Trusted documents are chosen from it. */
  readonly holding?: (() => Holding) | undefined;
}

/** An instance, and those of its fields that are to be fetched. */
export interface Holding {
  readonly instance: Instance;
  readonly held: Iterable<FieldShape>;
  /** A selection that is always fetched. */
  readonly first?: Wanted | undefined;
  /** The selection of a class that loaded it, which is fetched only if a field in `held` needs it. */
  readonly own?: Wanted | undefined;
}

/**
 * Sends root fields as a request, and splits them into requests. Trusted documents have their own.
 */
export interface Requester {
  ask: typeof ask;
  split(roots: RootField[]): RootField[][];
}

/** When a reply's request was sent, and the instances that the reply updates. */
interface Destination {
  readonly write: Write;
  readonly instances: Instances;
}

export interface Found extends Destination, Pass {
  /** Null if there is no such object. */
  readonly record: ObjectRecord | null;
  /** Set if this reply found no object, but a newer reply says that it exists. */
  readonly isContradicted?: boolean;
  /** Set if the instance holds fields that no trusted document fetches. */
  readonly missed?: UsageError | undefined;
  /**
   * With trusted documents, call this to remember that instances were loaded with a selection other
   * than their class's, so that a refetch can use it.
   */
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

/** An object in the reply, and the index of the root field that returned it. */
interface Arrival {
  readonly lookup: Lookup;
  readonly json: unknown;
  readonly field: number;
}

/**
 * Fetches all `lookups` in one request, and commits the reply. An error is given to the lookup that
 * caused it. Other lookups that lost their data to that error are sent again, each in its own
 * field.
 */
export function* fetchEntities(
  shapes: Shapes,
  instances: Instances,
  lookups: readonly Lookup[],
  listSize: number,
  requester: Requester = { ask, split: roots => [roots] },
): QueryGenerator<Outcome[]> {
  const outcomes = new Map<Lookup, Outcome>();
  const requests = lookups.length ? [toRootFields(lookups, listSize)] : [];
  // The loop also reaches the requests that are added while it runs.
  for (const roots of requests) {
    const answer = yield* requester.ask(shapes, roots);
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
          // A "not found" error with no path is about this key only if no other key was asked for.
          if (!general.every(isMissing)) outcomes.set(lookup, failure(errors));
          else if (roots.length > 1 || isList)
            requests.push([{ lookups: [lookup], isList: false }]);
          else outcomes.set(lookup, { ...sent, record: null });
        } else if (!isAnswered || (isList && listFailed)) again.push(lookup);
        // A finder that takes a list may leave out the keys that it does not find.
        else if (json === null || !values.length) outcomes.set(lookup, { ...sent, record: null });
        else arrivals.push({ lookup, json, field });
      });
    });
    recordArrivals(shapes, answer, arrivals, sent, outcomes);
    const singles = again.map(lookup => ({ lookups: [lookup], isList: false }));
    if (singles.length) requests.push(...requester.split(singles));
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

  /** Whether an object can be staged alone. If not, its lookup gets the error. */
  function loads(arrival: Arrival): boolean {
    try {
      return !!stage(keys, [partOf(arrival)], options);
    } catch (cause) {
      let error = cause as Error;
      try {
        // Run a loader for its better error, which names the path and leaves out the values.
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

/**
 * The path that an error is about. An error for an invalid variable has no path, but its message
 * names the variable, which leads to the root field.
 */
export function blamed(
  { path, message }: GraphQLErrorEntry,
  { owners }: Answer,
): readonly unknown[] {
  if (Array.isArray(path) && path.length) return path;
  return [owners.get(/^Variable "?\$(\w+)/.exec(message)?.[1] ?? '')];
}
