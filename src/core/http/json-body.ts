import { UsageError } from './errors';
import { hidesState } from './hidden-state';
import { tagOf } from './value-text';

/** What `value` is, if `JSON.stringify` would change it. */
function lossIn(value: unknown): string | false {
  if (typeof value === 'string' || typeof value === 'boolean' || value == null) return false;
  if (typeof value === 'number') return !isFinite(value) && String(value);
  const tag = tagOf(value);
  if (typeof value !== 'object' || /Map$|Set$|.Array$|^Error$/.test(tag)) return tag;
  if (/^(Array|String|Number|Boolean)$/.test(tag) || Object.keys(value).length) return false;
  return tag === 'Object' ? hidesState(value) && 'an object with only private state' : tag;
}

function check(this: Record<string, unknown>, key: string, value: unknown): unknown {
  // A method is no part of an object's data.
  if (typeof value === 'function' && key && !Array.isArray(this)) return undefined;
  const loss = value === null && tagOf(this[key]) === 'Date' ? 'an invalid Date' : lossIn(value);
  if (!loss) return value;
  // A key that is not a plain word or an index may be data.
  const place = /^([a-z_]{1,30}|\d{1,4})$/i.test(key) ? ` at "${key}"` : '';
  throw new UsageError(`json has a value${place} that JSON cannot hold (${loss}). Convert it`);
}

/** `json` as text. What would arrive as something else, such as a `Map` or `NaN`, is refused. */
export function jsonBody(json: unknown): string {
  try {
    return JSON.stringify(json, check);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    // The engine's error is dropped because it quotes keys.
    throw new UsageError('json holds itself, nests too deep or has a value that JSON cannot hold');
  }
}
