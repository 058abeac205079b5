import { SnugqlError } from '../../core/http/errors';
import type { OptionNames } from '../../core/http/unknown-options';

/** The unsaved edits of one entity. */
export interface ChangeSet {
  readonly entity: object;
  /** The present value of each edited property. */
  readonly changes: Readonly<Record<string, unknown>>;
}

/** The result of saving one entity in a flush. */
export interface FlushOutcome {
  readonly entity: object;
  /**
   * - `'saved'`: the server returned the object.
   * - `'refused'`: nothing was saved, because a local check failed or the server rejected it.
   * - `'conflict'`: nothing was sent, because an edited property has also changed on the server.
   * - `'unknown'`: the reply was lost, so the server may or may not have saved it.
   */
  readonly status: 'saved' | 'refused' | 'conflict' | 'unknown';
  /** Why it was not saved. */
  readonly error?: Error;
}

/** Options of `em.flush`. */
export interface FlushOptions {
  /** Also sends edits that are in conflict, and edits whose last write had an unknown outcome. */
  readonly overwrite?: boolean | undefined;
  /** Called each time an entity's outcome is known. */
  readonly onProgress?:
    ((progress: { done: number; total: number; outcome: FlushOutcome }) => void) | undefined;
  /** Stops the flush. What has not been sent is `'refused'`, and what is in flight is `'unknown'`. */
  readonly signal?: AbortSignal | undefined;
}

export const FLUSH_OPTIONS: OptionNames<FlushOptions> = {
  overwrite: true,
  onProgress: true,
  signal: true,
};

const SHOWN = 3;

/** Thrown when a flush could not save every entity. The unsaved entities keep their edits. */
export class FlushError extends SnugqlError {
  override name = 'FlushError';
  /** The outcome of each entity, including the saved ones. It holds user data, so logs omit it. */
  declare readonly outcomes: readonly FlushOutcome[];

  constructor(outcomes: readonly FlushOutcome[]) {
    const failed = outcomes.filter(({ status }) => status !== 'saved');
    const lines = failed.slice(0, SHOWN).map(outcome => {
      // A key is user data, so the entity is named by its index and its class.
      const { name } = (Object.getPrototypeOf(outcome.entity) as object).constructor;
      const place = `outcomes[${outcomes.indexOf(outcome)}], ${name}`;
      return `\n- ${place}: ${outcome.status}: ${outcome.error?.message}`;
    });
    if (failed.length > SHOWN) lines.push(`\n- and ${failed.length - SHOWN} more`);
    super(`Of ${outcomes.length} changed, ${failed.length} could not be saved:${lines.join('')}`);
    // A getter, because `console.log('%o')` shows hidden values.
    Object.defineProperty(this, 'outcomes', { get: () => outcomes });
  }
}
