import { UsageError } from '../http/errors';

/** What one of class-transformer's decorators has recorded, by class and then by property. */
export type Records<Entry = unknown> = Map<unknown, Map<string | undefined, Entry>>;

/** `Transform`, `Type`, `Expose` or `Exclude`. */
export type Recorder = (...args: never[]) => PropertyDecorator;

const found = new WeakMap<Recorder, Records>();

/** The error for a library whose decorators were called in a way that it cannot read. */
export function needsLegacyDecorators(library: string): UsageError {
  return new UsageError(`${library}'s decorators need "experimentalDecorators" in tsconfig.json.`);
}

// class-transformer exports no way to its records, and the file that holds them exists once in
// each of its builds. So a class of ours is decorated, and the map that is asked for it is the one.
function locate(recorder: Recorder): Records {
  class Probe {}
  const { has } = Map.prototype;
  let records: Records | undefined;
  Map.prototype.has = function (key: unknown): boolean {
    // eslint-disable-next-line @typescript-eslint/no-this-alias
    if (key === Probe) records = this;
    return has.call(this, key);
  };
  try {
    recorder()(Probe.prototype, 'probe');
  } finally {
    Map.prototype.has = has;
  }
  if (!records?.delete(Probe)) {
    throw new UsageError('This class-transformer cannot be read. Install version 0.5.');
  }
  found.set(recorder, records);
  return records;
}

/** The live records of a decorator, in whichever copy and build of class-transformer it is from. */
export function recordsOf<Entry>(recorder: Recorder): Records<Entry> {
  const records = found.get(recorder) ?? locate(recorder);
  // Given a descriptor of the 2018 proposal, it records no property of no class.
  if (records.get(Object)?.has(undefined)) throw needsLegacyDecorators('class-transformer');
  return records as Records<Entry>;
}

/** A class and those that it extends, the most distant first. */
export function lineOf(cls: unknown): unknown[] {
  return typeof cls === 'function' ? [...lineOf(Object.getPrototypeOf(cls)), cls] : [];
}
