/**
 * What the production build says in place of a message. The build adds the calls
 * (build/short-messages.mjs).
 */
export function errorCode(code: number): string {
  return `snugql error ${code} (see snugql/docs/error-codes.md)`;
}
