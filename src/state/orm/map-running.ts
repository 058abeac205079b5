/**
 * What `execute` returned, with `map` applied to its result or to each of its items. It may be a
 * promise, an async iterable or both, and may have members of its own, such as `cursor`.
 */
export function mapRunning<R>(running: R, map: (value: unknown) => unknown): R {
  if (typeof running !== 'object' || !running) return running;
  const promised = running as unknown as Promise<unknown>;
  if (!(Symbol.asyncIterator in running)) {
    return (typeof promised.then === 'function' ? promised.then(map) : map(running)) as R;
  }
  let settled: Promise<unknown> | undefined;
  const forward = <T extends object>(target: T): T =>
    new Proxy(target, {
      get(_, key): unknown {
        const member: unknown = Reflect.get(target, key);
        if (typeof member !== 'function') return member;
        if (key === Symbol.asyncIterator) return () => forward(member.call(target) as object);
        if (key === 'then' || key === 'catch' || key === 'finally') {
          return (...handlers: []) => (settled ??= promised.then(map))[key as 'then'](...handlers);
        }
        if (key !== 'next') return member.bind(target);
        return async (): Promise<IteratorResult<unknown>> => {
          const step = (await member.call(target)) as IteratorResult<unknown>;
          return step.done ? step : { done: false, value: map(step.value) };
        };
      },
    });
  return forward(running);
}
