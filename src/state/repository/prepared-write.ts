// One create, update or removal, from its checks to the judgement of its reply.
//
// A write ends in one of three ways. It is *saved* if the reply shows no refusal and holds the object.
// It is *refused* if it was never sent, or the server has said no. Otherwise its outcome is *unknown*:
// the server may have run it, so it is not sent again.
import { HttpError, UsageError, nameOperation } from '../../core/http/errors';
import type { HttpResponse } from '../../core/http/response';
import { didNotRun } from '../../core/query/repeatable';
import { ErrorResponse } from '../../graphql/operation/errors';
import { Operation } from '../../graphql/operation/operation';
import { withoutSecrets } from '../../graphql/operation/secrets';
import type { Instance } from '../../graphql/results/guard-class';
import { copyWith } from '../../graphql/results/validate-result';
import { holds } from '../../graphql/values/shape';
import { bind, type BoundTree } from '../records/bind';
import { scopeValues } from '../records/scopes';
import { checkChanges } from './check-changes';
import {
  checkDefaults,
  checkRemoval,
  fragmentOfClass,
  selectsEntity,
  unreadErrors,
} from './check-mutation';
import { checkSchema } from './check-schema';
import { checkScope } from './check-scope';
import { checkSent } from './check-sent';
import { contentsOf, entriesOf } from './payload';
import { textsOf, usualReasons } from './reasons';
import type { Subject } from './subject';
import { WriteRefused } from './write-refused';

export type WriteKind = 'create' | 'update' | 'remove';

/** A mutation's reply. */
export interface Answer {
  readonly data: object | null | undefined;
  /** The GraphQL errors that came with it, if any did. */
  readonly error: ErrorResponse | undefined;
  readonly response?: HttpResponse | undefined;
  /**
   * For an update of a tracked entity, whether the reply shows each changed property with its old
   * value.
   */
  readonly isUnchanged?: (() => boolean) | undefined;
}

/** What the manager or the store knows about the entity of an update or a removal. */
export interface Known {
  /** The scope that it was loaded in, as its record has it. */
  readonly scope?: string | undefined;
  /** Set for an update whose entity has the new values already. It gives a property's old value. */
  readonly oldValue?: (name: string) => unknown;
}

export class PreparedWrite {
  /** The mutation, with `errorPolicy: 'all'` so that errors come with the data. */
  readonly operation: Operation<unknown>;
  /** The mutation's selection, with its argument values. */
  readonly tree: BoundTree;
  /** The object that is updated or removed. */
  readonly entity: Instance | undefined;
  /** Whether the mutation selects the entity with the repository's class. */
  readonly selectsClass: boolean;
  /** An update's changes. Unset if they are already assigned to the entity. */
  readonly #changes: Instance | undefined;
  readonly #selectsEntity: boolean;
  readonly #unreadErrors: string | undefined;

  /**
   * @param args The arguments of the repository's method.
   * @throws If a check fails, so that the write must not be sent.
   */
  constructor(
    readonly subject: Subject,
    readonly kind: WriteKind,
    args: readonly unknown[],
    { scope = '', oldValue }: Known = {},
  ) {
    const { cls, type, parts, registry } = subject;
    const [entity, changes] = args as [Instance, Instance];
    const isAssigned = !!oldValue;
    if (kind === 'update') checkChanges(subject, entity, changes);
    const given = kind === 'update' && !isAssigned ? [copyWith(entity, changes), changes] : args;
    const build = parts[kind] as (...args: readonly unknown[]) => unknown;
    const made = kind === 'create' ? build(...given) : build(...given, scopeValues(scope));
    const plan = made instanceof Operation ? made.plan : undefined;
    checkSchema(subject, kind, plan?.selected?.registry);
    if (plan?.kind !== 'mutation' || plan.selected?.registry !== registry) {
      throw new UsageError(
        `The "${kind}" of ${cls.name}'s repository must give a mutation that this schema has built.`,
      );
    }
    const tree = (this.tree = bind(plan.selected, plan.variables));
    this.entity = kind === 'create' ? undefined : entity;
    this.#changes = kind === 'update' && !isAssigned ? changes : undefined;
    this.#selectsEntity = selectsEntity(subject, tree);
    this.selectsClass = !!fragmentOfClass(subject, tree);
    this.#unreadErrors = parts.refusal?.[kind] ? undefined : unreadErrors(subject, tree);
    const needsEntity = kind === 'create' || (kind === 'update' && !parts.refusal?.update);
    if (needsEntity && !this.#selectsEntity) {
      throw new UsageError(
        `The "${kind}" of ${cls.name}'s repository must select the ${type.name}, or nothing would show that it was saved.${kind === 'update' ? ' If it cannot, give the repository refusal: { update }.' : ''}`,
      );
    }
    if (kind === 'update') {
      checkScope(subject, tree, scopeValues(scope));
      checkDefaults(subject, tree);
      checkSent(subject, {
        entity,
        changes,
        plan,
        tree,
        isAssigned,
        oldValue: oldValue ?? (name => (holds(entity, name) ? entity[name] : undefined)),
        build: (...probe) => build(...probe, scopeValues(scope)),
      });
    }
    if (kind === 'remove' && !parts.refusal?.remove) checkRemoval(subject, tree);
    this.operation = new Operation({ ...plan, errorPolicy: 'all', isSentOnce: true });
  }

  /**
   * Decides whether the write was saved, and if so returns the object in the reply.
   *
   * @throws WriteRefused, or another error if the outcome is unknown.
   */
  judge(answer: Answer): Instance | undefined {
    const { kind, subject } = this;
    const { data, error } = answer;
    const hasNull = !data || entriesOf(data).some(({ value }) => value === null);
    if (error && hasNull) throw this.#judgeErrors(error, data);
    const read = subject.parts.refusal?.[kind];
    const reasons = read
      ? textsOf(read(data))
      : usualReasons(data!, subject.type, kind === 'remove');
    if (reasons.length) throw error && !read ? error : this.#refusal(reasons, answer);
    if (kind === 'remove' || !this.#selectsEntity) return undefined;

    const candidates = contentsOf(data!, subject.type).entities.filter(one => this.#isSame(one));
    const object = candidates.find(one => one instanceof subject.cls) ?? candidates[0];
    const unread = this.#unreadErrors;
    const advice = unread ? `. Select "${unread}" to learn why` : '';
    if (!object)
      throw error ?? this.#refusal([`The reply does not hold the object${advice}`], answer);
    if (unread && (answer.isUnchanged?.() ?? this.#hasOldValues(object)))
      throw this.#refusal([`The reply has the old values${advice}`], answer);
    return object;
  }

  /**
   * With an HTTP status of 400 or more, GraphQL errors are thrown before `judge` sees them. This
   * turns those that mean a refusal into a `WriteRefused`, and returns any other error unchanged.
   */
  asRefusal(thrown: unknown): unknown {
    const isUnjudged = thrown instanceof ErrorResponse && thrown.response.status >= 400;
    return isUnjudged && !thrown.data ? this.#judgeErrors(thrown, null) : thrown;
  }

  /** Whether a failure after the mutation was sent shows that nothing was saved. */
  isRefusal(error: unknown): boolean {
    return (
      error instanceof WriteRefused || (error instanceof HttpError && didNotRun(error.response))
    );
  }

  /**
   * Judges errors that left the mutation with no result. Returns a `WriteRefused`, or `error`
   * itself if the mutation may have run.
   */
  #judgeErrors(error: ErrorResponse, data: Answer['data']): Error {
    const { errors, response } = error;
    const depths = errors.map(({ path }) => (Array.isArray(path) ? path.length : 0));
    // An error in the mutation's own field is a refusal. One deeper down came after it had run.
    const isRefusal = depths.includes(1) || (data ? !depths.some(Boolean) : didNotRun(response));
    // With a 5xx status, the error may come from a gateway that lost the real server's reply.
    if (!isRefusal || response.status >= 500) return error;
    return this.#refusal(textsOf(errors.map(one => one.message)), { data, error, response });
  }

  /** Whether an object in the reply may be the one that was updated. */
  #isSame(object: Instance): boolean {
    const [own, other] = [this.entity, object].map(entriesOf);
    return this.subject.key.every(name => {
      const [a, b] = [own!, other!].map(entries => entries.find(entry => entry.name === name));
      return !a || !b || String(a.value) === String(b.value);
    });
  }

  /**
   * Whether the reply still has the old value of every changed property. This is for an entity that
   * replies do not update, such as a snapshot. Values are compared with `===`.
   */
  #hasOldValues(object: Instance): boolean {
    const { entity } = this;
    const isOld = ([key, value]: [string, unknown]): boolean =>
      holds(object, key) &&
      holds(entity!, key) &&
      object[key] === entity![key] &&
      object[key] !== value;
    return !!this.#changes && Object.entries(this.#changes).every(isOld);
  }

  #refusal(reasons: string[], { data, error: cause, response }: Answer): WriteRefused {
    const quoted = withoutSecrets(reasons.join('; '), this.operation.variables, response?.request);
    const message = `The server refused to ${this.kind} the ${this.subject.cls.name}: ${quoted}`;
    const refusal = new WriteRefused(message, reasons, data ?? undefined, cause && { cause });
    nameOperation(refusal, response?.request, true);
    return refusal;
  }
}
