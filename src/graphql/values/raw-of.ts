/** The object behind one of Vue's proxies, through which no private field can be read. */
export function rawOf<T extends object>(value: T): T {
  const raw = (value as { __v_raw?: T }).__v_raw;
  return raw ? rawOf(raw) : value;
}
