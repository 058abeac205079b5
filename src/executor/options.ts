import { HttpHeaders, toHeaders } from '../http/headers';
import type { ExecuteOptions } from '../query/execute-options';

export type { ExecuteOptions };

/** `overrides` on top of `base`: headers merge, and other options are replaced whole. */
export function mergeOptions(base: ExecuteOptions, overrides?: ExecuteOptions): ExecuteOptions {
  if (!overrides) return base;
  const merged: Record<string, unknown> = { ...base };
  for (const [name, value] of Object.entries(overrides)) {
    // `auth: user?.auth` must not fall back on the executor's own credentials.
    if (value !== undefined || name === 'auth') merged[name] = value;
  }
  if (overrides.headers)
    merged.headers = new HttpHeaders(overrides.headers, toHeaders(base.headers));
  return merged;
}
