import { type Steps, start } from './query';

/**
 * Runs `query`, and passes each value that it yields to `through`. A failure there is thrown into
 * `query`.
 */
export function* relayed<Yield, T, Sent, OuterYield, OuterSent>(
  query: Steps<Yield, T, Sent>,
  through: (yielded: Yield) => Steps<OuterYield, Sent, OuterSent>,
): Generator<OuterYield, T, OuterSent> {
  const iterator = start(query);
  let step = iterator.next();
  try {
    while (!step.done) {
      let response: Sent;
      try {
        response = yield* through(step.value);
      } catch (error) {
        if (!iterator.throw) throw error;
        step = iterator.throw(error);
        continue;
      }
      step = iterator.next(response);
    }
    return step.value;
  } finally {
    // A `finally` block that yields stops the unwinding, and those around it must run too.
    while (!step.done && iterator.return) step = iterator.return();
  }
}
