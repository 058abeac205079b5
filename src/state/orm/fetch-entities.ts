import type { HttpResponse } from '../../core/http/response';
import type { QueryGenerator } from '../../core/query/query';
import { operationFor } from '../../graphql/makers/operation-for';
import { compile } from '../../graphql/operation/compile';
import { ErrorResponse, type GraphQLErrorEntry } from '../../graphql/operation/errors';
import { metadataOf } from '../../graphql/operation/metadata';
import type { PartialResult } from '../../graphql/operation/operation';
import type { Registry } from '../../graphql/registry/registry';
import type { Instance } from '../../graphql/results/guard-class';
import { Selection } from '../../graphql/selection/selection';
import type { FieldNode, Tree } from '../../graphql/selection/tree';
import { Dumper } from '../../graphql/values/dump';
import { shapeOf } from '../../graphql/values/shape';
import type { EntityType } from './entity-type';

/** One object to fetch. Lookups that share their `selection` can share a field. */
export interface Lookup {
  readonly entity: EntityType;
  /** As JSON. */
  readonly key: unknown;
  readonly selection: Tree;
}

export type Outcome = Instance | null | Error;

/** One root field of a request, and the lookups that it answers. */
interface Slot {
  readonly lookups: Lookup[];
  readonly isList: boolean;
}

interface Answer extends PartialResult<Instance> {
  readonly response: HttpResponse;
  readonly variables: Readonly<Record<string, unknown>>;
  /** The alias of the root field that each variable belongs to. */
  readonly owners: ReadonlyMap<string, unknown>;
}

/**
 * Fetches all `lookups` in one request. An error goes to the lookup that caused it, and those
 * that it took down with it are asked for again, a field each.
 */
export function* fetchEntities(
  registry: Registry,
  lookups: readonly Lookup[],
  listSize: number,
): QueryGenerator<Outcome[]> {
  const outcomes = new Map<Lookup, Outcome>();
  for (let slots = toSlots(lookups, listSize); slots.length;) {
    const answer = yield* ask(registry, slots);
    const { data, errors, response, variables } = answer;
    const failure = (own: readonly GraphQLErrorEntry[]): Error =>
      new ErrorResponse({ data: null, errors: own }, response, variables);
    const blame = errors.map(error => blamed(error, answer));
    const isGeneral = blame.some(([alias]) => !slots.some((_, i) => alias === `e${i}`));

    const again: Lookup[] = [];
    slots.forEach(({ lookups, isList }, i) => {
      const alias = `e${i}`;
      const values = [data?.[alias]].flat();
      const isAnswered = !!data && (!isList || values.length === lookups.length);
      lookups.forEach((lookup, index) => {
        const own = errors.filter(
          (_, e) => blame[e]![0] === alias && (!isList || blame[e]![1] === index),
        );
        const listFailed = blame.some(([at, step]) => at === alias && typeof step !== 'number');
        const value = asEntity(values[index], lookup);
        if (own.length) outcomes.set(lookup, failure(own));
        else if (isGeneral && !value) outcomes.set(lookup, failure(errors));
        else if (!isAnswered || (isList && listFailed)) again.push(lookup);
        else outcomes.set(lookup, value);
      });
    });
    slots = again.map(lookup => ({ lookups: [lookup], isList: false }));
  }
  return lookups.map(lookup => outcomes.get(lookup) as Outcome);
}

function toSlots(lookups: readonly Lookup[], listSize: number): Slot[] {
  const slots: Slot[] = [];
  const open = new Map<Tree, Slot>();
  for (const lookup of lookups) {
    const slot = open.get(lookup.selection);
    if (slot?.isList && slot.lookups.length < listSize) slot.lookups.push(lookup);
    else {
      slots.push({ lookups: [lookup], isList: !!lookup.entity.many });
      open.set(lookup.selection, slots.at(-1)!);
    }
  }
  return slots;
}

function* ask(registry: Registry, slots: readonly Slot[]): QueryGenerator<Answer> {
  const fields = slots.map(({ lookups, isList }, i): FieldNode => {
    const { entity, selection } = lookups[0]!;
    const { field, argument } = isList ? entity.many! : entity.one;
    const keys = lookups.map(({ key }) => new Dumped(key));
    const args = { [argument.name]: isList ? keys : keys[0] };
    return { kind: 'field', name: field, alias: `e${i}`, args, selection };
  });
  const dumper = new KeyDumper(registry);
  const { plan, variables } = compile(dumper, 'query', new Selection(fields), {
    name: 'FindEntities',
    errorPolicy: 'all',
  });
  const owners = new Map(variables.map(({ name, path }) => [name, path[1]]));
  const sent = { variables: plan.variables, owners };
  try {
    const result = yield* operationFor<PartialResult<Instance>>(plan);
    return { ...result, ...sent, response: metadataOf(result).response };
  } catch (error) {
    if (!(error instanceof ErrorResponse)) throw error;
    return { data: null, errors: error.errors, ...sent, response: error.response };
  }
}

/** A key that is JSON already. */
class Dumped {
  constructor(readonly json: unknown) {}
}

class KeyDumper extends Dumper {
  override dump(...[input, ref, ...rest]: Parameters<Dumper['dump']>): unknown {
    return input instanceof Dumped && !ref.ofType ? input.json : super.dump(input, ref, ...rest);
  }
}

/** The path that an error is about. A refused variable has none, but is named in the message. */
function blamed({ path, message }: GraphQLErrorEntry, { owners }: Answer): readonly unknown[] {
  if (Array.isArray(path) && path.length) return path;
  return [owners.get(/^Variable "?\$(\w+)/.exec(message)?.[1] ?? '')];
}

/** An id may belong to an object of another type, which is not what was asked for. */
function asEntity(value: unknown, { entity }: Lookup): Instance | null {
  const type = shapeOf(value)?.type;
  return type && entity.type.includes(type) ? (value as Instance) : null;
}
