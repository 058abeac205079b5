// Tracks the edits to one instance.
//
// 1. Whenever the manager sets a property, the tracker keeps its fingerprint as the *base*. The
//    property is *edited* while it differs from that.
// 2. A reply does not set a property that is edited or being sent. The tracker only notes the server's
//    value. If that differs from both the base and the edit, the two are in *conflict*.
// 3. An object with no key and no repository of its own, such as an address, is a *part* of the entity
//    that holds it. It has a tracker too, and an edit to it is an edit to the property that holds it.
import type { Instance } from '../../graphql/results/guard-class';
import { rawOf } from '../../graphql/values/raw-of';
import { holds } from '../../graphql/values/shape';
import { isTrusted } from '../records/order';
import { type Fingerprint, fingerprintOf, isSame } from './fingerprint';
import { type Managed, managedOf } from './managed';

declare module './managed' {
  interface Managed {
    /** Set if edits to it are tracked. It is declared here, so that the two files do not import each other. */
    tracker?: Tracker;
  }
}

export function trackerOf(instance: unknown): Tracker | undefined {
  return typeof instance === 'object' && instance
    ? managedOf.get(rawOf(instance))?.tracker
    : undefined;
}

/** One property of a tracked instance. */
export type Property = readonly [tracker: Tracker, key: string];

/** A property that is being sent. */
export interface Sending {
  /** What the property held when it was sent. If that changes, it has been edited again. */
  readonly held: Fingerprint;
  /** What was sent. For `repository.update`, that is not what the property held. */
  readonly sent: Fingerprint;
  /**
   * When the reply was lost, if it was. Only a request sent after that shows whether the write ran.
   */
  lostAt?: number;
}

export class Tracker {
  readonly #bases = new Map<string, Fingerprint>();
  /** The server's values that were not assigned, because the property was edited or being sent. */
  #withheld: Map<string, Fingerprint> | undefined;
  #sending: Map<string, Sending> | undefined;
  /** For an entity, the `entities` set of the manager that tracks it. */
  listedIn: Set<Tracker> | undefined;

  /** @param editable May name properties that have not been loaded. */
  constructor(
    public managed: Managed,
    readonly isPart: boolean,
    editable: readonly string[],
  ) {
    for (const key of [...managed.fields.keys(), ...editable]) this.#bases.set(key, this.now(key));
  }

  get keys(): Iterable<string> {
    return this.#bases.keys();
  }

  /** The properties that may have to be set again. */
  get unsettled(): string[] {
    return [...(this.#withheld?.keys() ?? []), ...(this.#sending?.keys() ?? [])];
  }

  read(key: string, instance = this.managed.instance): unknown {
    return Object.hasOwn(instance, key) || holds(instance, key) ? instance[key] : undefined;
  }

  fingerprint(key: string, value: unknown): Fingerprint {
    if (typeof value !== 'object' || !value) return value;
    const field = this.managed.fields.get(key);
    return fingerprintOf(value, field?.transform ? undefined : field?.codec?.store);
  }

  now(key: string): Fingerprint {
    return this.fingerprint(key, this.read(key));
  }

  /** This property, and all those of the parts that it holds, at any depth. */
  withParts(key: string): Property[] {
    const all: Property[] = [[this, key]];
    let seen: Set<Tracker> | undefined;
    // The loop also reaches the properties that are added while it runs.
    for (const [tracker, name] of all) {
      if (!tracker.managed.fields.get(name)?.position) continue;
      for (const item of [tracker.read(name)].flat(9)) {
        const part = trackerOf(item);
        if (!part || !part.isPart || (seen ??= new Set([this])).has(part)) continue;
        seen.add(part);
        for (const inner of part.keys) all.push([part, inner]);
      }
    }
    return all;
  }

  /** Whether the property itself differs from its base, ignoring edits to its parts. */
  differs(key: string): boolean {
    return this.#bases.has(key) && !isSame(this.now(key), this.#bases.get(key));
  }

  isEdited(key: string): boolean {
    if (!this.managed.fields.get(key)?.position) return this.differs(key);
    return this.withParts(key).some(([tracker, name]) => tracker.differs(name));
  }

  /**
   * Whether the property has changed since a write, still in flight or with a lost reply, sent it.
   */
  isEditedSinceSent(key: string): boolean {
    const sending = this.#sending?.get(key);
    return !!sending && !isSame(this.now(key), sending.held);
  }

  isBase(key: string, fingerprint: Fingerprint): boolean {
    return isSame(fingerprint, this.#bases.get(key));
  }

  /** Whether the server's value has changed from the base, according to a withheld reply. */
  hasMoved(key: string): boolean {
    return !!this.#withheld?.has(key) && !this.isBase(key, this.#withheld.get(key));
  }

  sendingOf(key: string): Sending | undefined {
    return this.#sending?.get(key);
  }

  /** Whether a reply must leave the property alone. */
  isProtected(key: string): boolean {
    return !!this.#sending?.has(key) || this.isEdited(key);
  }

  /**
   * Notes the server's value of a protected property. Returns whether it can be assigned after all.
   */
  withhold(key: string, value: unknown): boolean {
    const theirs = this.fingerprint(key, value);
    (this.#withheld ??= new Map()).set(key, theirs);
    const sending = this.#sending?.get(key);
    if (sending) {
      const stamp = this.managed.record.stampOf(this.managed.fields.get(key)!.fieldKey);
      if (!isTrusted(stamp) || stamp.write.sent < (sending.lostAt ?? Infinity)) return false;
      this.endSending(key, isSame(theirs, sending.sent));
    }
    if (isSame(theirs, this.now(key))) this.#bases.set(key, theirs);
    return !this.isEdited(key);
  }

  /** Makes the property's current value its base, so that it no longer counts as edited. */
  rebase(key: string): void {
    this.#bases.set(key, this.now(key));
    this.#withheld?.delete(key);
    this.#sending?.delete(key);
  }

  startSending(key: string, changes?: Instance): Sending {
    const held = this.now(key);
    const sending = { held, sent: changes ? this.fingerprint(key, changes[key]) : held };
    (this.#sending ??= new Map()).set(key, sending);
    return sending;
  }

  /**
   * @param isAnswered For a write that was saved, whether the withheld value is the server's answer to it.
   * @returns Whether the property has been edited again since it was sent.
   */
  endSending(key: string, isSaved: boolean, isAnswered = true): boolean {
    const { held, sent } = this.#sending!.get(key)!;
    const isEditedAgain =
      this.isEditedSinceSent(key) ||
      this.withParts(key).some(([tracker, name]) => tracker !== this && tracker.differs(name));
    this.#sending!.delete(key);
    if (!isSaved) return isEditedAgain;
    const theirs = isAnswered && this.#withheld?.has(key) ? this.#withheld.get(key) : sent;
    this.#bases.set(key, isEditedAgain ? theirs : held);
    this.#withheld?.delete(key);
    return isEditedAgain;
  }
}
