/** Whether `status` is one that a server can send. */
export function isStatus(status: unknown): boolean {
  return typeof status === 'number' && /^[1-9]\d\d$/.test(String(status));
}
