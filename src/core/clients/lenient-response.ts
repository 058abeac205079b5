let lenient: typeof Response | undefined;

/**
 * A `Response` class for axios's fetch adapter, which wraps each body in a new one. Chromium gives
 * even a 204 an empty stream, and the standard class refuses a body with such a status.
 */
export function lenientResponse(): typeof Response {
  return (lenient ??= class extends Response {
    constructor(body?: BodyInit | null, init?: ResponseInit) {
      super([204, 205, 304].includes(init?.status ?? 200) ? null : body, init);
    }
  });
}
